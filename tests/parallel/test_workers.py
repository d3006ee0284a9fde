from types import SimpleNamespace

import pytest

from lapbtw.parallel import workers


@pytest.mark.parametrize(
    ("platform", "asked", "started"), [("win32", 128, 61), ("win32", 8, 8), ("linux", 128, 128)]
)
def test_windows_gets_no_more_workers_than_it_takes(platform, asked, started, monkeypatch):
    counts = []
    monkeypatch.setattr(workers, "sys", SimpleNamespace(platform=platform))
    monkeypatch.setattr(workers, "ProcessPoolExecutor", lambda count, *_: counts.append(count))
    assert [workers.LocalWorkers(asked, {}).capacity()] == counts == [started]
