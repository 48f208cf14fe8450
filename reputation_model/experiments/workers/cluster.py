"""Workers on other machines, through a Dask scheduler."""

import socket
from collections.abc import Iterator
from concurrent import futures
from contextlib import contextmanager
from typing import TYPE_CHECKING

from ...inputs.values import InputError, notify, shown
from .. import package_code
from .pools import Pool, packed, play_packed

if TYPE_CHECKING:
    from distributed import Client


@contextmanager
def dask(address: str) -> Iterator[Pool]:
    try:
        from distributed import Client, KilledWorker, comm
    except ImportError:
        raise InputError("A scheduler needs Dask: install this package with [dask].") from None
    try:
        # Try the port first: a Client that cannot connect hangs, and then shows a traceback.
        socket.create_connection(comm.get_address_host_port(address), timeout=10).close()
        client = Client(address, timeout=30, set_as_default=False)
    except (OSError, ValueError, TypeError):
        raise InputError(
            f"scheduler cannot be {shown(address)}: "
            "it must be the address of a running Dask scheduler, as tcp://host:8786."
        ) from None
    with client:
        code, submit = package_code.saved_code(), client.get_executor(pure=False).submit
        _check_code(client, address, code)
        if not client.nthreads():
            notify(f"The scheduler at {address} has no workers yet: the sweep waits for one.")
        try:
            yield Pool(
                lambda job, saved: submit(play_packed, code, packed(job), saved),
                lambda: max(1, sum(client.nthreads().values())),  # workers come and go
            )
        except futures.CancelledError:
            raise ConnectionError(f"The scheduler at {address} went away") from None
        except (KilledWorker, ImportError):
            _check_code(client, address, code)  # a worker may have joined since
            raise ConnectionError("Several workers in turn died on the same task") from None


def _check_code(client: "Client", address: str, code: str) -> None:
    module = package_code.__name__

    def code_there() -> str:
        """A nested function is pickled by value, so it runs where the package is missing."""
        try:
            return __import__(module, fromlist=["*"]).loaded_code()
        except ImportError:
            return ""

    # The scheduler only unpacks tasks, so any version that has their function will do.
    if not client.run_on_scheduler(code_there):
        raise InputError(
            f"The scheduler at {address} lacks this release of reputation-model, and needs it as "
            "the workers do. Install it there, and start the scheduler again."
        )
    for worker, found in client.run(code_there).items():
        if found != code:
            has = "has other code than yours of" if found else "lacks this release of"
            raise InputError(
                f"The worker at {worker} {has} reputation-model. "
                "Install the same there, with any edits of yours, and start the worker again."
            )
