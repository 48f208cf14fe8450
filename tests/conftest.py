import os
import signal

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# A shell's background job ignores Ctrl-C, and so would the commands that the tests interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True, scope="session")
def _rooms_apart(tmp_path_factory):
    """No test, and no server that one starts, touches the user's own tournaments."""
    os.environ["REPUTATION_ROOMS"] = str(tmp_path_factory.mktemp("rooms"))
