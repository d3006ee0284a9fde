import gzip

import pytest

from lapbtw import InputError, read
from lapbtw.inputs import source

TEXT = "# Größe\n3 2\n1 2 5\n2 3 7\n"


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends_make_no_difference(write, encoding, newline):
    path = write("g.lap", TEXT.replace("\n", newline).encode(encoding))
    assert read(path).weights.tolist() == [5, 7]


@pytest.mark.parametrize(
    ("content", "cause"),
    [(gzip.compress(TEXT.encode(), mtime=0)[:-9], "truncated"), (bytes(9), "binary")],
)
def test_what_is_not_text_is_refused(write, content, cause):
    with pytest.raises(InputError, match=cause):
        read(write("g.lap", content))


@pytest.mark.parametrize("name", ["absent.lap", "."])
def test_an_unreadable_path_is_refused(tmp_path, name):
    with pytest.raises(InputError, match="cannot read"):
        read(tmp_path / name)


def test_an_oversized_file_is_refused(write, monkeypatch):
    monkeypatch.setattr(source, "MAX_FILE_BYTES", 10)
    with pytest.raises(InputError, match="too large"):
        read(write("g.lap", TEXT))
