import signal
import threading
from pathlib import Path

import pytest

from lapbtw.solver.incumbent import Incumbent
from lapbtw.solver.signals import TERMINATIONS

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture(autouse=True, scope="session")
def usual_signals():
    """Undo what the run may inherit: a background job ignores SIGINT, and nohup SIGHUP."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
    for number in TERMINATIONS:
        signal.signal(number, signal.SIG_DFL)


@pytest.fixture
def root():
    """The checkout."""
    return ROOT


@pytest.fixture
def shared():
    """The folder of published graphs beside the checkout. Skips the test if it is absent."""
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("no ../shared folder")
    return folder


@pytest.fixture
def write(tmp_path):
    """A function that saves text or bytes to a temporary file and returns its path."""

    def save(name, content):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.fixture
def ctrl_c_soon():
    """A progress callback whose first call has Ctrl-C arrive a moment later, in mid-solve."""
    timer = threading.Timer(0.3, signal.raise_signal, [signal.SIGINT])
    yield lambda _: timer.ident or timer.start()
    timer.cancel()


@pytest.fixture
def no_search(monkeypatch):
    """Leaves the tree to find the orders."""
    monkeypatch.setattr(Incumbent, "improve", lambda *_: 1)
    monkeypatch.setattr(Incumbent, "is_stale", True)
