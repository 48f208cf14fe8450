"""Result folders: resuming, mending and refusing."""

import codecs
import os
import signal
import subprocess
from pathlib import Path

import pandas as pd
import pytest

from reputation_model import InputError, sweep
from reputation_model.cli import main
from reputation_model.experiments.store.folder import Folder
from tests.processes import REPUTATION, contents, has_results, started, wait_until

SMALL = {"size": 6, "benefit": [2, 6], "generations": 20, "runs": 3}
LONG = ["sweep", "--rule", "simple-standing", "--H0", "0.9", "--b", "4:10:1"]
LONG += ["--generations", "150", "--runs", "16", "--out"]
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and limits")


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    folder = tmp_path_factory.mktemp("unbroken")
    assert main([*LONG, str(folder), "--workers", "1"]) == 0
    return contents(folder)


@pytest.fixture
def folder(tmp_path, no_figures):
    sweep(**SMALL, out=tmp_path)
    return tmp_path


@pytest.mark.slow
@posix
@pytest.mark.parametrize("how", ["SIGINT", "SIGKILL"])
def test_a_stopped_sweep_resumes_to_the_same_files(tmp_path, unbroken, how):
    with started(*REPUTATION, *LONG, tmp_path, stderr=subprocess.PIPE, text=True) as process:
        wait_until(lambda: has_results(tmp_path))
        process.send_signal(getattr(signal, how))
        errors = process.communicate()[1]
    assert "Traceback" not in errors and ("resumes" in errors) == (how == "SIGINT")
    with pytest.raises(InputError, match=r"has only \d+ of its 112 runs"):
        Folder(tmp_path).read()
    assert main([*LONG, str(tmp_path)]) == 0
    assert contents(tmp_path) == unbroken


@pytest.mark.slow
@posix
@pytest.mark.parametrize("room", [2_000, 12_000])  # in the journal, and after it
def test_a_full_disk_is_reported_and_resumed(tmp_path, unbroken, room):
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    done = subprocess.run(
        [*REPUTATION, *LONG, tmp_path], capture_output=True, text=True, preexec_fn=limit
    )
    assert done.returncode == 1 and "resumes" in done.stderr and "Traceback" not in done.stderr
    assert main([*LONG, str(tmp_path)]) == 0
    assert contents(tmp_path) == unbroken


@pytest.mark.slow
def test_a_second_process_is_refused_and_harms_nothing(folder):
    before = contents(folder)
    with Folder(folder).locked():
        done = subprocess.run([*REPUTATION, *LONG, folder], capture_output=True, text=True)
    assert done.returncode == 2 and "in use by another process" in done.stderr
    assert contents(folder) == before


def test_raising_runs_adds_only_the_new_ones(folder, played, tmp_path_factory):
    sweep(**SMALL | {"runs": 5}, out=folder)
    assert sorted(points[0].seed for points, _ in played) == [4, 5]
    sweep(**SMALL | {"runs": 5}, out=(fresh := tmp_path_factory.mktemp("fresh")))
    assert contents(folder) == contents(fresh)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"benefit": [2, 7]}, "another experiment, with benefit"),
        ({"seed": 2}, "another experiment, with seed 1"),
        ({"series_every": 2}, "another experiment, with series_every"),
        ({"strategies": "alld,disc"}, "another experiment, with strategies"),
        ({"runs": 2}, "already holds 3"),
    ],
)
def test_a_different_experiment_is_refused_and_harms_nothing(folder, change, message):
    before = contents(folder)
    with pytest.raises(InputError, match=message):
        sweep(**SMALL | change, out=folder)
    assert contents(folder) == before


@pytest.mark.parametrize(
    ("name", "damage"),
    [
        ("journal.csv", lambda data: data[:-30]),
        ("journal.csv", lambda data: data.replace(b"\n1,1,", b"\n1,1,9") + b"\0\xff"),
        ("journal.csv", None),
        ("runs.csv", lambda data: data[:100]),
        ("summary.csv", None),
    ],
)
def test_a_damaged_part_is_mended_by_resuming(folder, name, damage):
    before = contents(folder)
    (folder / name).unlink()
    if damage:
        (folder / name).write_bytes(damage(before[name]))
    sweep(**SMALL, out=folder)
    assert contents(folder) == before


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (None, "no manifest.json"),
        (lambda text: text[:50], "damaged"),
        (lambda text: "[]", "damaged"),
        (lambda text: text.replace('"runs": 3', '"runs": 3e12'), "damaged"),
        (lambda text: text.replace("0.165", '"much"'), "damaged"),
        (lambda text: text.replace('"format_version": 3', '"format_version": 4'), "Upgrade"),
    ],
)
def test_a_folder_without_a_good_manifest_is_refused(folder, damage, message):
    text = (folder / "manifest.json").read_text()
    (folder / "manifest.json").unlink()
    if damage:
        (folder / "manifest.json").write_text(damage(text))
    before = contents(folder)
    for attempt in (lambda: sweep(**SMALL, out=folder), Folder(folder).read):
        with pytest.raises(InputError, match=message):
            attempt()
    assert contents(folder) == before


@pytest.mark.slow
@pytest.mark.parametrize("name", ["runs.csv", "summary.csv", "journal.csv"])
def test_a_file_that_is_open_in_excel_is_named_and_nothing_is_lost(
    folder, name, monkeypatch, played, capsys, tmp_path_factory
):
    replace = Path.replace

    def as_on_windows(draft, target):
        if target.name == name:
            raise PermissionError(13, "Access is denied", str(draft), 5, str(target))
        return replace(draft, target)

    words = ["sweep", "--L", "6", "--b", "2", "6", "--generations", "20", "--runs", "4", "--out"]
    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", as_on_windows)
        assert main([*words, str(folder)]) == 1
    error = capsys.readouterr().err.splitlines()[-1]
    assert f"{folder / name}: it is probably open in Excel" in error and ".draft" not in error
    assert main([*words, str(folder)]) == 0 and len(played) == 1  # the fourth run, once
    assert main([*words, str(whole := tmp_path_factory.mktemp("whole"))]) == 0
    assert contents(folder) == contents(whole)


def test_tables_with_names_outside_ascii_open_in_excel_and_resume(tmp_path, no_figures, played):
    settings = SMALL | {"strategies": ["alld", {"großzügig": lambda _: 0.5}], "series_every": 10}
    runs = sweep(**settings, out=tmp_path)
    for name in ("runs", "summary", "series", "strategies", "journal"):
        assert (tmp_path / f"{name}.csv").read_bytes().startswith(codecs.BOM_UTF8)
    assert pd.read_csv(tmp_path / "runs.csv").columns.equals(runs.columns)
    played.clear()
    assert sweep(**settings, out=tmp_path).equals(runs) and not played


def test_a_changed_network_file_is_noticed_but_a_resaved_one_is_not(tmp_path, no_figures):
    edges = tmp_path / "edges.csv"
    settings = SMALL | {"topology": edges, "out": tmp_path / "out"}
    edges.write_text("1,2\n2,3\n3,4\n")
    first = sweep(**settings)
    edges.write_text("from;to\n4;3\n1;2\n2;3\n", "utf-16")
    assert sweep(**settings).equals(first)
    edges.write_text("1,2\n2,3\n2,4\n")
    with pytest.raises(InputError, match=r"edges\.csv has changed"):
        sweep(**settings)
