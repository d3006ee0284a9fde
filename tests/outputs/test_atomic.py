import errno
import os

import pytest

from lapbtw import InputError
from lapbtw.outputs.atomic import check_writable, write_atomically


def test_checking_leaves_nothing_behind(tmp_path):
    check_writable(tmp_path / "order.txt")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", [".", "new/", "absent/order.txt", "file/order.txt", "x" * 300])
def test_hopeless_paths_are_refused(tmp_path, write, name):
    write("file", "")
    with pytest.raises(InputError, match="cannot write"):
        check_writable(f"{tmp_path}/{name}")


def test_a_failed_write_keeps_the_old_file(tmp_path, write, monkeypatch):
    def fail(_):
        raise OSError(errno.ENOSPC, "disk full")

    path = write("order.txt", "old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(InputError, match="disk full"):
        write_atomically(path, "new")
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.skipif(os.name == "nt", reason="Windows has no permission bits")
def test_links_and_permissions_are_kept(tmp_path, write):
    path = write("order.txt", "old")
    path.chmod(0o600)
    link = tmp_path / "link"
    link.symlink_to(path)
    write_atomically(link, "new")
    assert link.is_symlink()
    assert (path.read_text(), path.stat().st_mode & 0o777) == ("new", 0o600)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="the system has no named pipes in folders")
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    path = tmp_path / "pipe"
    os.mkfifo(path)
    with os.fdopen(os.open(path, os.O_RDONLY | os.O_NONBLOCK)) as reader:
        write_atomically(path, "new")
        assert reader.read() == "new"
