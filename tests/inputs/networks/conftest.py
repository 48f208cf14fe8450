import pytest

from reputation_model.inputs.networks.files import from_bytes
from reputation_model.inputs.values import notices_to


@pytest.fixture
def notices():
    given = []
    with notices_to(given.append):
        yield given


@pytest.fixture
def edges_of(notices):
    """A file's edges by name, as '1-2 2-3'. In the file, ⏎ is a line end."""

    def edges_of(text, columns=None, name="net"):
        network = from_bytes(text.replace("⏎", "\n").encode(), name, columns)
        return " ".join(f"{network.names[a]}-{network.names[b]}" for a, b in network.edges())

    return edges_of
