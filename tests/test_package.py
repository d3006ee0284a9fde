import subprocess
import sys
import tomllib

import lapbtw


def test_version_matches_the_crates(root):
    manifest = tomllib.loads((root / "Cargo.toml").read_text())
    assert lapbtw.__version__ == manifest["workspace"]["package"]["version"]


def test_start_up_loads_no_heavy_library():
    script = "import sys, lapbtw.cli; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"networkx", "pandas", "pyscipopt", "rich", "scipy"} & set(loaded)
