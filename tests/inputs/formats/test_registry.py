import random

import pytest

from lapbtw import InputError, read


def test_a_banner_outweighs_the_extension(write):
    path = write("g.lap", "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n")
    assert read(path).m == 1


def test_the_extension_may_be_in_capitals(write):
    assert read(write("G.LAP", "2 1\n1 2\n")).m == 1


def test_an_unknown_extension_needs_a_format(write):
    path = write("g.txt", "2 1\n1 2\n")
    assert read(path, format="lap").m == 1
    with pytest.raises(InputError, match="format='lap'"):
        read(path)
    with pytest.raises(InputError, match="unknown format 'xls'"):
        read(path, format="xls")


@pytest.mark.parametrize("name", ["workshop.lap", "petersen.mtx"])
def test_a_damaged_file_gives_a_graph_or_an_error_with_its_line(root, write, name):
    generator = random.Random(0)
    pieces = [b"", b"\n", b" ", b"-", b".", b"e", b"%", b"\0", b"\xff", b"\x0c", b"nan", b"9" * 19]
    errors = []
    for _ in range(300):
        data = bytearray((root / "examples" / name).read_bytes())
        start = generator.randrange(len(data))
        data[start : start + generator.randrange(4)] = generator.choice(pieces)
        try:
            graph = read(write(name, bytes(data)), weights=True)
        except InputError as error:
            errors.append(error)
        else:
            assert (graph.edges < graph.n).all()
            assert (graph.weights >= 0).all()
    assert errors
    assert all(error.file and error.line for error in errors)
