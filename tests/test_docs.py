"""The manual against the product. CONTRIBUTING.md says which blocks of a page are run."""

import ast
import doctest
import itertools
import os
import pkgutil
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

import lapbtw
from lapbtw.cli import main
from lapbtw.inputs.formats.registry import FORMATS

ROOT = Path(__file__).resolve().parent.parent
PAGES = sorted(
    page.relative_to(ROOT).as_posix() for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")]
)
PUBLIC = [name for name in lapbtw.__all__ if name != "__version__"]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```\n(?:\n```text\n(.*?)^```\n)?", re.DOTALL | re.MULTILINE)


class Example(NamedTuple):
    language: str
    code: str
    shown: str


def text_of(page):
    return (ROOT / page).read_text("utf-8")


def examples(page):
    return [
        Example(language, code, shown)
        for language, code, shown in BLOCK.findall(text_of(page))
        if language == "python"
        or (language == "sh" and re.match(r"(lapbtw|cat|head) ", code) and "../shared" not in code)
    ]


def run_commands(example):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        ["bash", "-e", "-o", "pipefail", "-c", example.code],
        env=os.environ | {"PATH": path},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        timeout=120,
    )
    is_refusal = example.shown.startswith(("lapbtw: error", "lapbtw: certificate refused"))
    assert (done.returncode != 0) == is_refusal, example.code + done.stdout
    return done.stdout


def without_times(output):
    return re.sub(r"(?m)^(time +)[\d.]+ s$", r"\1", output)


@pytest.mark.skipif(sys.platform == "win32", reason="the examples are for a Unix shell")
@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)])
def test_examples_run_and_print_what_is_shown(page, tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = {}
    for example in examples(page):
        if example.language == "python":
            exec(example.code, names)
            printed = capsys.readouterr().out
        else:
            printed = run_commands(example)
        if example.shown:
            assert without_times(printed) == without_times(example.shown), example.code
    assert page != "README.md" or (names["result"].status, names["result"].cost) == ("optimal", 8)


def test_every_step_of_the_tutorial_is_run_and_shows_its_output():
    steps = examples("docs/tutorial.md")
    assert len(steps) == len(re.findall(r"(?m)^```(sh|python)$", text_of("docs/tutorial.md"))) > 0
    assert all(step.shown for step in steps)


@pytest.mark.parametrize("name", PUBLIC)
def test_examples_in_docstrings_print_what_is_shown(name):
    public = getattr(lapbtw, name)
    names = None if name == "betweenness" else {name: public}
    for test in doctest.DocTestFinder().find(public, name, globs=names):
        assert not doctest.DocTestRunner(verbose=False).run(test).failed


def test_the_reference_has_every_public_name_and_no_other():
    reference = text_of("docs/reference.md")
    paths = re.findall(r"(?m)^::: (\S+)\.(\w+)$", reference)
    assert sorted(name for _, name in paths) == sorted(PUBLIC)
    for module, name in paths:
        assert pkgutil.resolve_name(f"{module}:{name}") is getattr(lapbtw, name)
    assert "`lapbtw.__version__`" in reference


@pytest.mark.parametrize(
    "command", ["solve", "seriate", "verify", "batch", "info", "cost", "convert", "generate"]
)
def test_every_option_is_documented(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    option = re.compile(r"--[a-z][a-z-]+")
    usage = capsys.readouterr().out.partition("\n\n")[0]
    assert set(option.findall(usage)) <= set(option.findall(text_of("docs/cli.md")))


def test_every_format_is_documented():
    assert set(FORMATS) <= set(re.findall(r"`(\w+)`", text_of("docs/formats.md")))


def test_the_readme_names_all_optimal_orders_of_its_example():
    readme = text_of("README.md")
    edges = ast.literal_eval(re.search(r"lapbtw\.solve\((\[.*\])", readme)[1])
    costs = {"".join(order): lapbtw.cost(edges, order) for order in itertools.permutations("abcd")}
    named = re.findall(r"\b[a-d]{4}\b", re.search(r"print\(result\.order\).*", readme)[0])
    assert named == [order for order, cost in costs.items() if cost == min(costs.values())]


def test_the_readme_lists_every_page():
    listed = re.findall(r"\]\((docs/[^)#]*)", text_of("README.md"))
    assert {page for page in PAGES if page.startswith("docs/")} <= set(listed)


def test_the_navigation_has_every_page_and_no_other():
    listed = re.findall(r"(?m)^ +- (?:.*: )?(\S+\.md)$", text_of("mkdocs.yml"))
    assert sorted(f"docs/{page}" for page in listed) == [p for p in PAGES if p.startswith("docs/")]


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere_in_the_repository(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text_of(page)):
        file = (ROOT / page).parent / target if target else ROOT / page
        assert file.exists(), target
        assert file.is_file() or not page.startswith("docs/"), f"the site has no page for {target}"
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", BLOCK.sub("", text_of(file)))
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
