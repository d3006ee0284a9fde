"""Signals, failing outputs and missing streams, none of which may cost a result."""

import json
import os
import signal
import subprocess
import sys
import warnings
from contextlib import contextmanager

import pytest

import lapbtw
from lapbtw.cli import main
from lapbtw.cli import solve as command

pty = pytest.importorskip("pty", reason="signals and terminals are those of Unix")

SIGNALS = [signal.SIGINT, signal.SIGTERM, signal.SIGHUP]


@pytest.fixture
def path(write):
    """A path of more vertices than the summary shows."""
    return write("path.csv", "".join(f"v{v},v{v + 1}\n" for v in range(59)))


@pytest.fixture
def hard(write):
    return write("hard.csv", "".join(f"{v},{v * k % 101}\n" for v in range(101) for k in (2, 3, 7)))


@pytest.fixture
def run(capfd):
    return lambda *arguments: (main(["solve", *map(str, arguments)]), *capfd.readouterr())


@pytest.fixture
def before(monkeypatch):
    """A function that has an action precede each call of one of the command's functions."""

    def patch(name, action):
        function = getattr(command, name)
        monkeypatch.setattr(command, name, lambda *a, **k: (action(k), function(*a, **k))[1])

    return patch


def stopping(number):
    return lambda settings: settings.update(progress=lambda _: signal.raise_signal(number))


@pytest.mark.parametrize("number", SIGNALS)
def test_a_signal_and_further_ones_lose_nothing(run, hard, tmp_path, before, number):
    before("solve", stopping(number))
    for name in ("write_atomically", "print_json"):
        before(name, lambda _: [signal.raise_signal(other) for other in SIGNALS])
    order, proof = tmp_path / "order.json", tmp_path / "proof"
    handlers = list(map(signal.getsignal, SIGNALS))
    code, out, _ = run(hard, "--json", "--output", order, "--certificate", proof)
    result = json.loads(out)
    assert (code, result["status"]) == (128 + number, "interrupted")
    assert json.loads(order.read_text())["order"] == result["order"]
    assert lapbtw.verify(hard, proof).cost == result["cost"]
    assert list(map(signal.getsignal, SIGNALS)) == handlers


def test_a_first_signal_waits_for_the_outputs(run, path, tmp_path, before):
    before("write_atomically", lambda _: signal.raise_signal(signal.SIGTERM))
    code, out, _ = run(path, "--json", "--certificate", tmp_path / "proof")
    assert (code, json.loads(out)["status"]) == (143, "optimal")
    assert lapbtw.verify(path, tmp_path / "proof").optimal


def test_every_command_takes_sigterm(monkeypatch, capsys):
    monkeypatch.setattr("lapbtw.cli.batch.run", lambda _: signal.raise_signal(signal.SIGTERM))
    assert main(["batch", "graphs", "--output", "results"]) == 143
    assert capsys.readouterr().err == "lapbtw: error: interrupted\n"


def test_files_are_written_after_the_terminal_has_gone(hard, tmp_path):
    terminal, device = pty.openpty()
    arguments = [sys.executable, "-m", "lapbtw", "solve", hard, "--output", tmp_path / "order"]
    environment = os.environ | {"TERM": "xterm"}
    with subprocess.Popen(arguments, stdout=device, stderr=device, env=environment) as process:
        os.close(device)
        shown = b""
        while b"bound" not in shown:
            shown += os.read(terminal, 4096)
        os.close(terminal)
        process.send_signal(signal.SIGHUP)
    assert process.returncode == 129
    assert len((tmp_path / "order").read_text().split()) == 101


def test_files_are_written_though_all_streams_are_closed(path, tmp_path):
    arguments = [sys.executable, "-m", "lapbtw", "solve", path, "--json", "--verbose"]
    arguments += ["--scip", "display/verblevel=4", "--output", tmp_path / "order"]
    assert subprocess.run(["sh", "-c", '"$@" <&- >&- 2>&-', "sh", *arguments]).returncode == 0
    assert lapbtw.cost(path, (tmp_path / "order").read_text().split()) == 59


def test_notes_stay_off_the_output_if_standard_error_is_closed(run, root, monkeypatch):
    monkeypatch.setattr(sys, "stderr", None)
    code, out, _ = run(root / "examples/petersen.mtx", "--json")
    assert (code, json.loads(out)["cost"]) == (0, 41)


@pytest.mark.parametrize("lost", [["order"], ["proof"], ["order", "proof"]])
def test_a_failed_output_costs_no_other(run, path, tmp_path, before, lost):
    before("solve", lambda _: [(tmp_path / name).mkdir() for name in lost])
    code, out, err = run(path, "--output", tmp_path / "order", "--certificate", tmp_path / "proof")
    assert code == 2
    assert err.splitlines() == [
        f"lapbtw: error: {tmp_path / name}: cannot write: Is a directory" for name in lost
    ]
    assert all((tmp_path / name).is_file() for name in {"order", "proof"} - {*lost})
    if "order" in lost:
        assert lapbtw.cost(path, out.splitlines()[-1].split()[1:]) == 59
    else:
        assert out.endswith("(20 more)\n")


def test_a_picture_that_fails_is_named(run, path, tmp_path, monkeypatch):
    monkeypatch.setattr("lapbtw.outputs.picture.plot", lambda *_, **__: bytearray(2**60))
    code, out, err = run(path, "--json", "--plot", tmp_path / "p.svg")
    assert (code, json.loads(out)["cost"]) == (2, 59)
    assert err == f"lapbtw: error: {tmp_path / 'p.svg'}: cannot write: MemoryError()\n"


@pytest.mark.parametrize(
    ("parameter", "text"),
    [("display/verblevel=4", "SCIP Status"), ("display/lpinfo=1", "Objective value")],
)
def test_the_log_of_scip_goes_to_standard_error(run, write, parameter, text):
    graph = write("g.csv", "a,b\nb,c\nc,d\nd,e\ne,a\na,c\nb,d\n")
    code, out, err = run(graph, "--json", "--method=binary-distance", "--scip", parameter)
    assert (code, json.loads(out)["status"]) == (0, "optimal")
    assert text in err


def test_warnings_show_at_once_as_one_line(run, path, before, capfd):
    def warn(_):
        warnings.warn("the cluster has no workers", stacklevel=1)
        assert capfd.readouterr().err == "lapbtw: warning: the cluster has no workers\n"

    before("solve", warn)
    assert run(path)[0] == 0


def test_checkpoint_and_cluster_reach_the_solver(run, path, tmp_path, before, monkeypatch):
    seen = []

    @contextmanager
    def connect(address):
        yield f"client of {address}"
        seen.append("closed")

    monkeypatch.setattr("lapbtw.parallel.cluster.connect", connect)
    before("solve", lambda settings: seen.extend(map(settings.pop, ("checkpoint", "executor"))))
    assert run(path, "--checkpoint", tmp_path / "saved", "--scheduler", "mock")[0] == 0
    assert seen == [str(tmp_path / "saved"), "client of mock", "closed"]


@pytest.mark.parametrize("name", ["path.csv", "order"])
def test_a_checkpoint_needs_a_file_of_its_own(run, path, tmp_path, name):
    code, out, err = run(path, "--checkpoint", tmp_path / name, "--output", tmp_path / "order")
    assert (code, out) == (2, "")
    assert "would overwrite" in err
