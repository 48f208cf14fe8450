"""`reputation lesson` refuses a bad place before the work, and leaves no half file."""

import errno
import os

import pytest

from reputation_model.cli import main
from reputation_model.web.learn import export


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "lesson.html").write_text("last year's")
    (tmp_path / "folder.html").mkdir()
    yield
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["folder.html", "lesson.html"]
    assert (tmp_path / "lesson.html").read_text() == "last year's"


@pytest.mark.parametrize("out", ["lesson.pdf", ".", "folder.html", "lesson.html/inside.html"])
def test_a_place_that_cannot_take_the_file_is_refused_at_once(out, capsys, monkeypatch):
    monkeypatch.setattr(export, "export", lambda: pytest.fail("The work began."))
    assert main(["lesson", "--out", out]) == 2
    error = capsys.readouterr().err
    assert "--out" in error and out.split("/")[-1] in error and error.count("\n") == 1


@pytest.mark.parametrize(
    ("error", "words"),
    [(OSError(errno.ENOSPC, "No space left"), "No space left"), (KeyboardInterrupt(), "Stopped")],
)
def test_a_full_disk_or_ctrl_c_leaves_the_old_file(error, words, capsys, monkeypatch):
    def short_export():
        yield 0.5
        return b"this year's"

    def fail(_):
        raise error

    monkeypatch.setattr(export, "export", short_export)
    monkeypatch.setattr(os, "fsync", fail)
    assert main(["lesson"]) != 0 and words in capsys.readouterr().err
