import random

import pytest

from lapbtw import InputError, read
from lapbtw.inputs.formats import number_lines, numbered
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.source import Source


def listed(line, rows=60):
    rng = random.Random(0)
    return "".join(
        line.format(u=rng.randrange(30), v=rng.randrange(30), w=rng.random(), k=rng.randrange(9))
        for _ in range(rows)
    )


def fields(graph):
    weights = graph.weights.tolist(), graph.weights.dtype, graph.weighted
    return repr(graph.labels), graph.edges.tolist(), weights, graph.notes


def outcome(path):
    try:
        return fields(read(path))
    except InputError as error:
        return str(error)


@pytest.fixture
def both(write, monkeypatch):
    """Return what the quick way makes of a text, and a function for the ordinary way."""

    def both(text, **options):
        path = write("edges.csv", text)
        with monkeypatch.context() as patch:
            patch.setattr(numbered, "HEAD_BYTES", len(text) // 2)
            quick = numbered.parse(Source.open(path), ReadOptions(**options))
        return quick and fields(quick), lambda: fields(read(path, **options))

    return both


@pytest.mark.parametrize(
    "options", [{}, {"weights": False}, {"repeats": "sum"}, {"values": "distances"}]
)
@pytest.mark.parametrize(
    ("head", "line"),
    [
        ("", "{u} {v}\n"),
        ("", "  {u}   {v} {w} \n"),
        ("# A graph\n# From\tTo\n", "{u}\t{v}\n"),
        ("source,target,weight\r\n", "{u},{v},{w:.3f}\r\n"),
        ("from, to\n", "1{u}0000000007, 1{v}0000000007\n"),
        ("u;v;weight\n", "{u};{v};{k}\n"),
        ("", "{u:.18e} {v:.18e} {w:.18e}\n"),
        ("", "{u}.0,{v}.0\n"),
        ("", "{u},{v}.0,{k}\n"),
    ],
)
def test_the_quick_way_agrees_with_the_ordinary(both, head, line, options):
    quick, ordinary = both(head + listed(line), **options)
    assert quick == ordinary()


@pytest.mark.parametrize(
    "last",
    [
        "007 1 1",
        "+7 1 1",
        "a 1 1",
        "1 2",
        "1 2 3 4",
        "1.5 2 1",
        "1e3 2 1",
        "2.000 1 1",
        "1 2 nan",
        "1 2 -1",
        "1 2 1d3",
        "1 2 9007199254740993",
        f"{10**19} 1 1",
        "#1 2 3",
        "1,2 3 4",
        "1 2 3x",
    ],
)
def test_it_gives_way_at_any_doubt(both, last):
    assert both(listed("{u} {v} {k}\n") + last)[0] is None


@pytest.mark.parametrize("count", range(27, 33))
@pytest.mark.parametrize("line", ["{u} {v}\n", "{u} {v} {k}\n"])
def test_the_head_is_not_mistaken_for_the_whole(write, monkeypatch, count, line):
    """The first row counts the rows of the head, but not those of the file."""
    text = f"30 {count}\n" + listed(line)
    path = write("edges.csv", text)
    ordinary = outcome(path)
    monkeypatch.setattr(numbered, "HEAD_BYTES", len("".join(text.splitlines(True)[: count + 1])))
    assert outcome(path) == ordinary


def test_it_gives_way_if_the_first_row_may_count_the_others(both):
    assert both("30 60\n" + listed("{u} {v}\n"))[0] is None


def test_too_many_lines_are_refused_unparsed(write, monkeypatch):
    monkeypatch.setattr(number_lines, "MAX_EDGES", 100)
    with pytest.raises(InputError, match="too large: 6,000 lines"):
        read(write("edges.csv", "a b\n" * 6000))


def test_chunks_are_joined_without_their_gaps():
    rows = [(u, u * 7919**2, u / 8) for u in range(30_000)]
    text = "".join(f"{u} {v} {w}\n" + " \n % remark\n" * (u % 999 == 0) for u, v, w in rows)
    ids, values, _ = number_lines.load(text.encode(), 0, 2, 1)
    assert list(zip(*ids.T.tolist(), values[:, 0].tolist(), strict=True)) == rows
