import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


@pytest.mark.parametrize(
    "page", ["README.md", "docs/usage.md", "docs/api.md", "docs/certificates.md", "docs/batch.md"]
)
def test_the_python_examples_run(page, root, monkeypatch):
    monkeypatch.chdir(root)
    names = {}
    for block in blocks(root / page, "python"):
        exec(block, names)
    assert "lapbtw" in names
    assert page != "README.md" or (names["result"].status, names["result"].cost) == ("optimal", 8)


@pytest.mark.skipif(sys.platform == "win32", reason="the examples are for a Unix shell")
@pytest.mark.parametrize("page", ["README.md", "docs/usage.md", "docs/certificates.md"])
def test_the_commands_run(page, root, tmp_path):
    shutil.copytree(root / "examples", tmp_path / "examples")
    script = "".join(block for block in blocks(root / page, "sh") if block.startswith("lapbtw"))
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    shell = ["bash", "-e", "-o", "pipefail", "-c", script]
    output = subprocess.check_output(shell, cwd=tmp_path, env=os.environ | {"PATH": path})
    assert b"optimal" in output


def test_links_lead_somewhere(root):
    for page in [*root.glob("*.md"), *root.glob("docs/*.md")]:
        for target, anchor in re.findall(
            r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")
        ):
            file = page.parent / target if target else page
            assert file.exists(), (page.name, target)
            if anchor:
                headings = re.findall(r"(?m)^#+ (.*)", file.read_text("utf-8"))
                assert anchor in [
                    re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings
                ]
