import pytest


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Each test has a server's rooms to itself, the same seeds every time, and a small lattice."""
    monkeypatch.setenv("REPUTATION_ROOMS", str(tmp_path / "rooms"))
    monkeypatch.setattr("reputation_model.web.tournament.room.draw_seed", lambda: 7)
    monkeypatch.setattr("reputation_model.web.tournament.contest.SIZE", 20)
    return tmp_path / "rooms"
