"""The limits of the machine, of its control groups and of ``ulimit``."""

import json
import math
import os
import subprocess
import sys

import pytest

import lapbtw
from lapbtw.scip.instance import Instance
from lapbtw.solver import cgroups, machine

MB = 2**20

WHEEL = [(0, v) for v in range(1, 5)] + [(v, v % 4 + 1) for v in range(1, 5)]


@pytest.fixture
def system(tmp_path, monkeypatch):
    """A function that sets up a process's groups, its mounts, and the groups' files."""

    def set_up(groups, mounts, files):
        lines = [
            f"30 20 0:5 {root} {tmp_path}/{folder} rw shared:1 - {kind} cgroup {options}\n"
            for root, folder, kind, options in mounts
        ]
        for name, text in (files | {"cgroup": groups, "mountinfo": "".join(lines)}).items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{text}\n")

    monkeypatch.setattr(cgroups, "PROCESS", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(16), raising=False)
    return set_up


def test_nested_groups_of_version_2(system):
    files = {
        "a b/job/cpu.max": "250000 100000",
        "a b/job/memory.max": 100 * MB,
        "a b/job/memory.current": 70 * MB,
        "a b/job/memory.stat": f"anon 1\ninactive_file {15 * MB}\nactive_file {5 * MB}",
        "a b/job/step/cpu.max": "max 100000",
        "a b/job/step/memory.max": 80 * MB,
        "a b/job/step/memory.current": 10 * MB,
        "a b/job/step/memory.high": "max",
        "a b/other/memory.max": MB,
    }
    system("0::/job/step", [("/", r"a\040b", "cgroup2", "rw")], files)
    assert (machine.cores(), machine.memory()) == (3, 50 * MB)


@pytest.mark.parametrize(("root", "job"), [("/", "job/"), ("/job", "")])
def test_nested_groups_of_version_1_also_in_a_container(system, root, job):
    files = {
        f"c/{job}cpu.cfs_quota_us": 50000,
        f"c/{job}cpu.cfs_period_us": 100000,
        f"c/{job}step/cpu.cfs_quota_us": -1,
        f"c/{job}step/cpu.cfs_period_us": 100000,
        f"m/{job}memory.limit_in_bytes": 2**63 - 4096,
        f"m/{job}step/memory.limit_in_bytes": 100 * MB,
        f"m/{job}step/memory.usage_in_bytes": 70 * MB,
        f"m/{job}step/memory.stat": f"inactive_file {MB}\ntotal_inactive_file {10 * MB}",
    }
    mounts = [(root, "c", "cgroup", "rw,cpu,cpuacct"), (root, "m", "cgroup", "rw,memory")]
    system("4:memory:/job/step\n2:cpu,cpuacct:/job/step\n0::/", mounts, files)
    assert (machine.cores(), machine.memory()) == (1, 40 * MB)


def test_missing_and_garbled_files_set_no_limit(system):
    assert (machine.cores(), cgroups.free_memory()) == (16, math.inf)
    system("0::/", [("/", "g", "cgroup2", "rw")], {"g/cpu.max": "1 0", "g/memory.max": "?"})
    assert (machine.cores(), cgroups.free_memory()) == (16, math.inf)


UNDER_ULIMIT = """
import json, resource, lapbtw
from lapbtw.solver.machine import _size

graph = [(v, v * k % 26) for v in range(26) for k in (2, 3)] + [(v, v + 1) for v in range(25)]
statuses = []
for kind, use in ((resource.RLIMIT_AS, "VmSize"), (resource.RLIMIT_DATA, "VmData")):
    limits = resource.getrlimit(kind)
    resource.setrlimit(kind, (_size("/proc/self/status", use) + (400 << 20), limits[1]))
    for limit in (None, "8G"):
        result = lapbtw.solve(graph, method="dp", memory_limit=limit, threads=1, time_limit=30)
        statuses.append(result.status)
    resource.setrlimit(kind, limits)
print(json.dumps(statuses))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce it")
def test_a_table_beyond_ulimit_is_not_allocated():
    output = subprocess.check_output([sys.executable, "-c", UNDER_ULIMIT])
    assert json.loads(output) == ["memory_limit"] * 4


def test_scip_is_not_started_without_address_space(monkeypatch):
    monkeypatch.setattr(machine, "address_space", lambda: 40 * MB)
    result = lapbtw.solve(WHEEL, method="binary-distance", time_limit=0.1)
    assert (result.status, result.nodes) == ("memory_limit", 0)


@pytest.mark.parametrize(("limit", "most"), [("10M", 1), ("200M", 2), ("1G", 3)])
def test_the_memory_limit_counts_instances_of_scip(monkeypatch, limit, most):
    running, counts, solve = set(), [], Instance.solve

    def counted(instance, *arguments):
        running.add(instance)
        counts.append(len(running))
        solve(instance, *arguments)
        running.remove(instance)

    monkeypatch.setattr(Instance, "solve", counted)
    graph = [(u + 5 * copy, v + 5 * copy) for copy in range(3) for u, v in WHEEL]
    result = lapbtw.solve(graph, method="binary-distance", memory_limit=limit)
    assert (result.status, result.cost, max(counts)) == ("optimal", 3 * 14, most)


def test_scip_logs_to_standard_error_and_still_writes_its_files(capfd, tmp_path):
    parameters = {"display/verblevel": 4, "visual/vbcfilename": tmp_path / "tree"}
    lapbtw.solve(WHEEL, method="binary-distance", scip_parameters=parameters)
    out, err = capfd.readouterr()
    assert (out, "SCIP Status" in err) == ("", True)
    assert (tmp_path / "tree").read_text().startswith("#TYPE")
