"""A TCP relay on loopback between a browser and our own server, which a test can disconnect."""

import socket
import threading
from contextlib import suppress


class Relay:
    def __init__(self, port):
        self.target, self.sockets, self.epoch, self.is_up = port, [], 0, True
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
        self.epoch += 1

    def _accept(self):
        with suppress(OSError):
            while True:
                browser, _ = self.listener.accept()
                if not self.is_up:
                    browser.close()
                    continue
                server = socket.create_connection(("127.0.0.1", self.target))
                self.sockets += [browser, server]
                for pair in ((browser, server), (server, browser)):
                    threading.Thread(
                        target=self._forward, args=(*pair, self.epoch), daemon=True
                    ).start()

    def _forward(self, source, sink, epoch):
        with suppress(OSError):
            while data := source.recv(65536):
                if epoch == self.epoch:
                    sink.sendall(data)
        if epoch == self.epoch:
            self._close([source, sink])

    @staticmethod
    def _close(sockets):
        for each in list(sockets):
            with suppress(OSError):
                each.shutdown(socket.SHUT_RDWR)
            each.close()
