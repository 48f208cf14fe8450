import os

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def _rooms_apart(tmp_path_factory):
    """No test, and no server that one starts, touches the user's own tournaments."""
    os.environ["REPUTATION_ROOMS"] = str(tmp_path_factory.mktemp("rooms"))
