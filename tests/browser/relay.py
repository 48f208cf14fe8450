"""A stretch of network on loopback, between a browser and our own server, that can be cut."""

import socket
import threading
from contextlib import suppress


class Relay:
    def __init__(self, port):
        self.target, self.sockets, self.era, self.is_up = port, [], 0, True
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.url = f"http://127.0.0.1:{self.listener.getsockname()[1]}"
        threading.Thread(target=self._accept, daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.cut()
        self._close([self.listener])

    def cut(self):
        """Both ends are told, and no new connection is made until `is_up` is set."""
        self.is_up = False
        self._close(self.sockets)

    def go_silent(self):
        """As when Wi-Fi drops: the open connections carry nothing more, and nobody is told."""
        self.era += 1

    def _accept(self):
        with suppress(OSError):
            while True:
                near, _ = self.listener.accept()
                if not self.is_up:
                    near.close()
                    continue
                far = socket.create_connection(("127.0.0.1", self.target))
                self.sockets += [near, far]
                for ends in ((near, far), (far, near)):
                    threading.Thread(
                        target=self._carry, args=(*ends, self.era), daemon=True
                    ).start()

    def _carry(self, source, sink, era):
        with suppress(OSError):
            while data := source.recv(65536):
                if era == self.era:
                    sink.sendall(data)
        if era == self.era:
            self._close([source, sink])

    @staticmethod
    def _close(sockets):
        for each in list(sockets):
            with suppress(OSError):
                each.shutdown(socket.SHUT_RDWR)
            each.close()
