import json
import shutil
import subprocess
import sys
import time

import psutil
import pytest
from oracles import brute_force, hard_graph, random_graph

import lapbtw
from lapbtw.cli import main
from lapbtw.outputs.writing import graph_text

GRAPHS = [random_graph(seed, (3, 6)) for seed in range(30)]

# On a fast machine, the method that `auto` takes for so short a limit can end before it.
TO_THE_LIMIT = ["--time-limit=0.3", "--method=betweenness"]


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "in/deep").mkdir(parents=True)
    (tmp_path / "in/deep/many.g6").write_text("".join(graph_text(g, "graph6")[0] for g in GRAPHS))
    (tmp_path / "in/bad.lap").write_text("3 1\n1 9\n")
    (tmp_path / "in/path.csv").write_text("from,to\na,b\nb,c\n")
    return tmp_path / "in"


@pytest.fixture
def slow(write):
    """Six graphs that each take the whole time limit."""
    return write("slow.g6", "".join(graph_text(hard_graph(seed), "graph6")[0] for seed in range(6)))


def batch(*arguments, output):
    assert main(["batch", *map(str, arguments), "--output", str(output)]) == 0
    return records(output)


def records(path):
    lines = [json.loads(line) for line in path.read_text().splitlines()]
    return sorted(lines, key=lambda record: (record["file"], record["index"]))


def start(*arguments, output):
    """Start a batch in a process of its own, and wait for its first record."""
    command = [sys.executable, "-m", "lapbtw", "batch", *map(str, arguments), "--output", output]
    process = psutil.Popen(command, stdout=subprocess.DEVNULL)
    while process.poll() is None and not (output.exists() and output.stat().st_size):
        time.sleep(0.02)
    return process


def workers_of(process):
    return [child for child in process.children() if "spawn_main" in " ".join(child.cmdline())]


def test_every_graph_gets_one_record_and_a_bad_file_an_error(folder, capsys):
    bad, *many, path = batch(folder, folder / "path.csv", output=folder / "out.jsonl")
    assert bad["status"] == "error"
    assert "bad.lap:2" in bad["error"]
    assert [record["cost"] for record in many] == list(map(brute_force, GRAPHS))
    assert lapbtw.Result.from_json(json.dumps(path)).order in (list("abc"), list("cba"))
    assert "optimal             31        0" in capsys.readouterr().out


def test_a_second_run_does_only_what_has_changed(folder):
    output = folder / "out.jsonl"
    first = batch(folder, output=output)
    assert batch(folder, output=output) == first
    (folder / "path.csv").write_text("from,to\na,b\n")
    *same, changed = batch(folder, output=output)
    assert (same, changed["cost"]) == (first[:-1], 1)
    assert records(folder / "out.jsonl.old") == first[-1:]
    reseeded = batch(folder, "--seed=1", output=output)
    assert len(reseeded) == len(first)
    assert len(records(folder / "out.jsonl.old")) == 1 + 31


@pytest.mark.parametrize("lost", [1, 40, 10**6])
def test_a_line_cut_short_is_written_again(lost, folder, tmp_path):
    output = tmp_path / "out.jsonl"
    costs = [record.get("cost") for record in batch(folder, output=output)]
    data = output.read_bytes()
    output.write_bytes(data[: max(5, len(data) - lost)])
    assert [record.get("cost") for record in batch(folder, output=output)] == costs


def test_another_file_is_never_overwritten(folder, capsys):
    assert main(["batch", str(folder), "--output", str(folder / "path.csv")]) == 2
    assert "no batch record" in capsys.readouterr().err
    assert (folder / "path.csv").read_text() == "from,to\na,b\nb,c\n"


def test_a_killed_worker_loses_nothing(slow, tmp_path):
    process = start(slow, *TO_THE_LIMIT, "--jobs=2", output=tmp_path / "out")
    workers_of(process)[0].kill()
    assert process.wait() == 0
    assert [(r["index"], r["status"]) for r in records(tmp_path / "out")] == [
        (index, "time_limit") for index in range(1, 7)
    ]


def test_a_killed_batch_resumes_and_leaves_no_workers(slow, tmp_path):
    output = tmp_path / "out"
    process = start(slow, *TO_THE_LIMIT, "--jobs=1", output=output)
    workers = workers_of(process)
    process.kill()
    process.wait()
    _, alive = psutil.wait_procs(workers, timeout=3)
    assert all(worker.status() == psutil.STATUS_ZOMBIE for worker in alive)
    earlier = records(output)
    with output.open("a") as file:
        file.write('{"batch_version": 1, "file": "sl')
    resumed = batch(slow, *TO_THE_LIMIT, output=output)
    assert [record["index"] for record in resumed] == [1, 2, 3, 4, 5, 6]
    assert resumed[: len(earlier)] == earlier
    assert len(earlier) < 6


def test_format_version_1_is_resumed(root, tmp_path, monkeypatch):
    shutil.copy(root / "tests/fixtures/batch-v1.jsonl", tmp_path / "out")
    monkeypatch.chdir(root)
    stored = records(tmp_path / "out")
    assert batch("tests/fixtures/hubs.lap", output=tmp_path / "out") == stored
    assert lapbtw.Result.from_json(json.dumps(stored[0])).cost == 78


@pytest.mark.filterwarnings("ignore")
def test_a_dask_cluster_gives_the_same_costs_even_if_a_worker_dies(folder, slow, tmp_path):
    from distributed import LocalCluster

    options = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "scheduler_port": 0,
        "silence_logs": 50,
    }
    with LocalCluster(n_workers=2, threads_per_worker=1, processes=True, **options) as cluster:
        scheduler = f"--scheduler={cluster.scheduler_address}"
        remote = batch(folder, scheduler, output=tmp_path / "remote")
        process = start(slow, *TO_THE_LIMIT, scheduler, output=tmp_path / "slow")
        psutil.Process(cluster.workers[0].pid).kill()
        assert process.wait() == 0
    local = batch(folder, output=tmp_path / "local")
    assert [record.get("cost") for record in remote] == [record.get("cost") for record in local]
    assert [record["status"] for record in records(tmp_path / "slow")] == ["time_limit"] * 6
