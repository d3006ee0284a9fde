"""The benchmark scripts find their instances, or say what is missing."""

import runpy
import subprocess
import sys

import pytest

HEADER = "name\tfolder\tbest_known\n"


@pytest.fixture
def instances(root):
    return runpy.run_path(str(root / "benchmarks/instances.py"))


@pytest.mark.parametrize(
    "command",
    ["run", "compare auto=", "dense", "seriation", "dendrogram --only a", "resume", "cluster"],
)
def test_a_script_explains_missing_instances_before_it_prints(command, root, tmp_path):
    script, *options = command.split()
    arguments = [sys.executable, root / f"benchmarks/{script}.py", tmp_path / "absent", *options]
    done = subprocess.run(arguments, capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr.startswith("there is no ")
    assert "docs/benchmarks.md" in done.stderr


def test_an_empty_folder_and_an_unknown_name_are_explained(instances, tmp_path, write):
    with pytest.raises(SystemExit, match=r"holds no \.lap or"):
        instances["graph_files"](tmp_path)
    graph = write("a.lap", "")
    assert instances["graph_files"](tmp_path) == [graph]
    with pytest.raises(SystemExit, match="file for b"):
        instances["graph_files"](tmp_path, ["a", "b"])


def test_reference_costs_are_read(instances, tmp_path, write):
    assert instances["best_known"](tmp_path) == {}
    layout = write("a.srflp", "")
    write("reference.tsv", f"{HEADER}a\t{tmp_path.name}\t2.5\nb\t{tmp_path.name}\t-\n")
    assert instances["best_known"](tmp_path) == {"a": 2.5}
    assert instances["listed_layouts"](tmp_path, ["a"]) == [(layout.resolve(), 2.5)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name\tbest_known\n", "no column folder"),
        (HEADER, "lists no instance"),
        (HEADER + "b\t{}\t1\n", r"no file .*b\.srflp"),
        (HEADER + "a\t{}\n", "no number"),
    ],
)
def test_a_faulty_reference_is_explained(text, cause, instances, tmp_path, write):
    write("a.srflp", "")
    write("reference.tsv", text.format(tmp_path.name))
    with pytest.raises(SystemExit, match=cause):
        instances["listed_layouts"](tmp_path)
