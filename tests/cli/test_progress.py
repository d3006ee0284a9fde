import re

from lapbtw import Progress
from lapbtw.cli.progress import live_progress


def test_a_pipeline_gets_no_progress(capsys):
    with live_progress() as progress:
        assert progress is None
    assert capsys.readouterr() == ("", "")


def test_a_quick_solve_shows_nothing(capsys, monkeypatch):
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    with live_progress() as progress:
        progress(Progress(seconds=0.1, cost=200, lower_bound=150, nodes=0))
    assert capsys.readouterr() == ("", "")


def test_a_terminal_shows_time_cost_bound_and_gap(capsys, monkeypatch):
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("COLUMNS", "80")
    with live_progress() as progress:
        progress(Progress(seconds=1, cost=200, lower_bound=150, nodes=0))
    out, err = capsys.readouterr()
    assert out == ""
    unstyled = re.sub(r"\x1b\[[\d;]*m", "", err)
    assert re.search(r"\d:\d\d:\d\d cost 200  bound 150  gap 25.00%", unstyled)
