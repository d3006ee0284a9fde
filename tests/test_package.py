import importlib
import pickle
import subprocess
import sys
import tomllib

import pytest

import lapbtw

HEAVY = """
    concurrent dask hashlib html json logging matplotlib narwhals networkx numpy.random pandas
    pyscipopt rich scipy lapbtw.checker lapbtw.checkpoint lapbtw.cli.batch lapbtw.parallel
    lapbtw.engines.registry lapbtw.inputs.sheet lapbtw.outputs.picture
    lapbtw.inputs.objects.edge_objects lapbtw.scip lapbtw.verify xlsxwriter
"""


def test_version_matches_the_crates(root):
    manifest = tomllib.loads((root / "Cargo.toml").read_text())
    assert lapbtw.__version__ == manifest["workspace"]["package"]["version"]


def test_a_plain_solve_loads_nothing_heavy(root):
    script = "import sys; from lapbtw.cli import main; main(); print(*sys.modules)"
    command = [sys.executable, "-c", script, "solve", root / "examples/mesh6x6.lap"]
    loaded = subprocess.check_output(command, text=True).split()
    assert "optimal" in loaded
    assert not set(HEAVY.split()) & set(loaded)


@pytest.mark.parametrize("name", ["solve", "seriate", "verify"])
def test_a_module_does_not_hide_its_function(name, monkeypatch):
    function = getattr(importlib.import_module(f"lapbtw.{name}"), name)
    monkeypatch.delitem(vars(lapbtw), name, raising=False)
    setattr(lapbtw, name, sys.modules[f"lapbtw.{name}"])  # As the first import does.
    assert getattr(lapbtw, name) is function is pickle.loads(pickle.dumps(function))


def test_public_names_are_listed_and_others_are_missing():
    assert set(lapbtw.__all__) <= set(dir(lapbtw))
    assert all(hasattr(lapbtw, name) for name in lapbtw.__all__)
    assert not hasattr(lapbtw, "solved")
