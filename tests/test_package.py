import re
import subprocess
import sys
import tomllib

import pytest

import lapbtw


def test_version_matches_the_crates(root):
    manifest = tomllib.loads((root / "Cargo.toml").read_text())
    assert lapbtw.__version__ == manifest["workspace"]["package"]["version"]


def test_start_up_loads_no_heavy_library():
    script = "import sys, lapbtw.cli; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"networkx", "pandas", "pyscipopt", "rich", "scipy"} & set(loaded)


@pytest.mark.parametrize(("page", "last_cost"), [("README.md", 8), ("docs/api.md", 9)])
def test_the_python_examples_run(page, last_cost, root, monkeypatch):
    monkeypatch.chdir(root)
    names = {}
    for block in re.findall(r"```python\n(.*?)```", (root / page).read_text("utf-8"), re.DOTALL):
        exec(block, names)
    assert (names["result"].status, names["result"].cost) == ("optimal", last_cost)
