"""The same cells mean the same graph as CSV, as a workbook, and as a frame of pandas or Polars."""

import csv
import random
from itertools import combinations, permutations

import openpyxl
import pandas as pd
import polars as pl
import pytest

from lapbtw import Graph, InputError, read
from lapbtw.inputs.arguments import as_graph

LABELS = [
    ["saw", "drill", "paint", "pack", "lathe", "mill", "weld", "Zoë"],
    [f"Bay {at}" for at in range(1, 9)],
    list(range(101, 109)),
]
ENDS = [("source", "target"), ("From", "To"), ("Dept A", "Dept B"), ("caller", "callee")]
WEIGHTS = ["weight", "Flow", "count", "Cost (€)", "Trips"]
TOTALS = ["Total", "Summe", "Grand Total", "合計", "Σ"]
REFUSED = "refused"


def meaning(make, *arguments, **options):
    """Return the labels and each pair's weight. A frame's column names are text, so all are."""
    try:
        graph = make(*arguments, **options)
    except InputError:
        return REFUSED
    labels = list(map(str, graph.labels))
    edges = zip(graph.edges.tolist(), graph.weights.tolist(), strict=True)
    return meant([(labels[u], labels[v], weight) for (u, v), weight in edges], labels)


def meant(edges, labels=()):
    weights = {frozenset((str(u), str(v))): weight for u, v, weight in edges}
    return set(labels).union(*weights), weights


@pytest.fixture
def as_files(tmp_path):
    def as_files(rows, **options):
        with (tmp_path / "t.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(rows)
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(tmp_path / "t.xlsx")
        return [meaning(read, tmp_path / name, **options) for name in ("t.csv", "t.xlsx")]

    return as_files


def as_frames(rows, make=as_graph):
    names, *body = rows
    columns = dict(zip(map(str, names), map(list, zip(*body, strict=True)), strict=True))
    # A pandas column of integers with a blank would turn into floats, unless it holds objects.
    frames = pd.DataFrame(columns, dtype=object), pl.DataFrame(columns, strict=False)
    return [meaning(make, frame) for frame in frames]


def weighted_matrix(frame):
    return Graph.from_matrix(frame, weights=True)


def random_edges(rng):
    labels = rng.choice(LABELS)[: rng.randint(5, 8)]
    pairs = {(rng.randrange(v), v) for v in range(1, len(labels))}
    pairs |= {pair for pair in combinations(range(len(labels)), 2) if rng.random() < 0.3}
    step = rng.choice([1, 0.25])
    return labels, [(labels[u], labels[v], step * rng.randint(2, 60)) for u, v in sorted(pairs)]


@pytest.mark.parametrize("seed", range(60))
def test_a_random_table_of_edges(seed, as_files):
    rng = random.Random(seed)
    _, edges = random_edges(rng)
    rng.shuffle(edges)
    rows = [[*rng.choice(ENDS), rng.choice(WEIGHTS)], *map(list, edges)]
    if rng.random() < 0.3:
        rows.insert(3, [f"{rows[2][0]} Total", None, rows[2][2]])
    if rng.random() < 0.5:
        rows.append([rng.choice(TOTALS), None, sum(weight for *_, weight in edges)])
    if rng.random() < 0.3:
        rows.insert(2, [None] * 3)
    if rng.random() < 0.3:
        rows = [[*row, "id" if at == 0 else row[1] and at] for at, row in enumerate(rows)]
    order = rng.sample(range(len(rows[0])), len(rows[0]))
    rows = [[row[at] for at in order] for row in rows]
    assert as_files(rows, weights=True) + as_frames(rows) == [meant(edges)] * 4, rows


@pytest.mark.parametrize("seed", range(60))
def test_a_random_matrix(seed, as_files):
    rng = random.Random(seed)
    labels, edges = random_edges(rng)
    weights = {(u, v): weight for u, v, weight in edges}
    if rng.random() < 0.5:
        weights |= {(v, u): weight for u, v, weight in edges}
    columns, blank = rng.sample(labels, len(labels)), rng.choice([0, None])
    cells = [[weights.get((u, v), blank) for v in columns] for u in labels]
    total, sides = rng.choice([*TOTALS, "All"]), rng.choice(["", "row", "column", "row column"])
    if "column" in sides:
        columns, cells = [*columns, total], [[*row, sum(filter(None, row))] for row in cells]
    if "row" in sides:
        sums = [sum(filter(None, column)) for column in zip(*cells, strict=True)]
        labels, cells = [*labels, total], [*cells, sums]
    rows = [["Dept", *columns], *([str(u), *row] for u, row in zip(labels, cells, strict=True))]
    indexed = meaning(weighted_matrix, pd.DataFrame(cells, index=labels, columns=columns))
    found = [*as_files(rows, weights=True), *as_frames(rows, weighted_matrix), indexed]
    assert found == [meant(edges)] * 5, rows


def warnings_of(graph):
    return [note for note in graph.notes if note.startswith("warning: ")]


def frame_of(names, rows):
    return pd.DataFrame(rows, columns=list(names))


@pytest.mark.parametrize(("labels", "step"), [("abcde", 1), ([1, 2, 3, 4, 5], 0.5)])
@pytest.mark.parametrize("names", ["nxy", "xny", "xyn", "nst", "kuv"])
def test_counts_are_no_vertices(names, labels, step, as_files):
    edges = [(labels[at], labels[at + 1], step * count) for at, count in enumerate([5, 2, 7, 9])]
    at = names.find("n") if "n" in names else 0
    rows = [list(names), *([*(u, v)[:at], count, *(u, v)[at:]] for u, v, count in edges)]
    assert as_files(rows, weights=True) + as_frames(rows) == [meant(edges)] * 4
    assert not warnings_of(as_graph(frame_of(names, rows[1:])))


@pytest.mark.parametrize("whole_rows", [0, 150])
@pytest.mark.parametrize("names", ["kij", "pnq", "snt", "nxy"])
def test_weights_with_fractions_are_no_vertices(names, whole_rows, as_files):
    edges = [(at, at + 1, at + 0.5 * (at > whole_rows)) for at in range(1, whole_rows + 5)]
    rows = [list(names), *edges]
    assert as_frames(rows) == [meant(edges)] * 2
    assert not warnings_of(as_graph(frame_of(names, edges)))
    if names != "kij":  # In a file, the pair i and j are the ends.
        assert as_files(rows, weights=True) == [meant(edges)] * 2


@pytest.mark.parametrize("names", ["nxy", "xny", "snt", "pnq"])
def test_whole_numbers_under_three_letters_get_a_warning(names, as_files, tmp_path):
    edges = [(1, 2, 7), (2, 3, 9), (3, 4, 8), (4, 5, 6)]
    rows = [list(names), *edges]
    assert as_files(rows, weights=True) == [meant(edges)] * 2
    [warning] = warnings_of(read(tmp_path / "t.csv", weights=True))
    assert f"the ends are the columns '{names[0]}', '{names[1]}'" in warning
    assert not warnings_of(read(tmp_path / "t.csv", columns=list(names)))
    if names == "nxy":
        edges = [(x, y, n) for n, x, y in edges]
    assert as_frames(rows) == [meant(edges)] * 2
    assert len(warnings_of(as_graph(frame_of(names, rows[1:])))) == 1


@pytest.mark.parametrize("name", ["bread", "Summe", "All", "Total trips"])
def test_a_frames_last_line_that_adds_up_needs_a_totals_name(name):
    labels = ["milk", "eggs", "jam", name]
    cells = [[2, 0, 0, 2], [0, 3, 0, 3], [0, 0, 4, 4], [2, 3, 4, 9]]
    frame = pd.DataFrame(cells, index=labels, columns=labels)
    star = [("milk", name, 2), ("eggs", name, 3), ("jam", name, 4)] if name == "bread" else []
    assert meaning(weighted_matrix, frame) == meant(star, labels[:3])
    assert any("add up" in note for note in warnings_of(weighted_matrix(frame))) == bool(star)


@pytest.mark.parametrize("order", list(permutations(range(3))))
@pytest.mark.parametrize(
    ("edges", "total"),
    [
        ([("wages", "Budget", 5), ("tips", "Budget", 2), ("Total", "Budget", 7)], []),
        ([("a", "Total", 5), ("a", "b", 2), ("Total", "c", 7)], []),
        ([("a", "b", 1), ("Sum", "Carry", 1)], []),
        ([("a", "b", 5), ("b", "c", 2)], [("Total", "Total", 7)]),
        ([("a", "b", 5), ("b", "c", 2)], [("Summe", None, 7), ("Summe", "Summe", 7)]),
    ],
)
def test_a_frames_last_row_is_judged_by_its_ends(edges, total, order):
    rows = [[row[at] for at in order] for row in [("from", "to", "weight"), *edges, *total]]
    assert as_frames(rows) == [meant(edges)] * 2


def test_a_total_in_another_column_does_not_drop_an_edge():
    edges = [("a", "b", 5), ("b", "c", 2), ("d", "e", 7)]
    rows = [["label", "from", "to", "weight"], *(("Total", *edge) for edge in edges)]
    assert as_frames(rows) == [meant(edges)] * 2


def test_a_total_that_may_be_an_edge_gets_a_warning():
    rows = [("a", "b", 5), ("b", "c", 2), ("Sum", "Carry", 7)]
    [warning] = warnings_of(as_graph(frame_of(["from", "to", "weight"], rows)))
    assert "'Sum Carry 7', is skipped" in warning


def test_a_frames_closing_row_is_a_total_if_it_adds_up():
    edges = [("a", "b", 5), ("b", "c", 2)]
    for ends in (("Summe", "Summe"), (None, None)):
        assert as_frames([["from", "to", "w"], *edges, (*ends, 7)]) == [meant(edges)] * 2
    assert as_frames([["from", "to", "w"], *edges, (None, None, 8)]) == [REFUSED] * 2


def test_labels_are_matched_in_any_letter_case(as_files):
    rows = [["Dept", "B", "A", "C"], ["a", 5, 0, 0], ["b", 0, 5, 2], ["c", 2, 0, 0]]
    frame = pd.DataFrame(rows[1:], columns=rows[0]).set_index("Dept")
    found = [*as_files(rows, weights=True), meaning(weighted_matrix, frame)]
    assert found == [meant([("a", "b", 5), ("b", "c", 2)])] * 3


PATH = [("a", "b", 5), ("b", "c", 2)]
UNWEIGHTED = [("a", "b", 1), ("b", "c", 1)]
ROWS = [["a", 0, 5, 0], ["b", 5, 0, 2], ["c", 0, 2, 0]]

# The rows of "Files and frames" in docs/tables.md: the cells, how a frame is read, and the edges
# of the file and of the frame.
DIFFERENCES = {
    "one numeric column with another name": ([["from", "to", "km"], *PATH], as_graph, None, PATH),
    "several such columns": (
        [["from", "to", "km", "year"], *((*edge, 2031) for edge in PATH)],
        as_graph,
        None,
        UNWEIGHTED,
    ),
    "two columns with one name for weights": (
        [["from", "to", "weight", "Weight"], *((*edge, 9) for edge in PATH)],
        as_graph,
        None,
        PATH,
    ),
    "an empty column of weights": (
        [["from", "to", "weight"], ["a", "b", None], ["b", "c", None]],
        as_graph,
        None,
        UNWEIGHTED,
    ),
    "ends without telling names": (
        [["x", "y", "remark", "flow"], ["a", "b", "ask", 5], ["b", "c", "ask", 2]],
        as_graph,
        None,
        PATH,
    ),
    "three letters, of which the first two are no pair": (
        [["u", "i", "v"], [1, 2, 5], [2, 3, 2]],
        as_graph,
        None,
        [(1, 2, 5), (2, 3, 2)],
    ),
    "whole numbers under n,x,y": (
        [["n", "x", "y"], [5, 1, 2], [7, 2, 3]],
        as_graph,
        None,
        [(1, 2, 5), (2, 3, 7)],
    ),
    "a last edge that is named like a total": (
        [["from", "to", "weight"], *PATH, ("Sum", "Carry", 1)],
        as_graph,
        PATH,
        [*PATH, ("Sum", "Carry", 1)],
    ),
    "a row named like a total that does not add up": (
        [["Dept", *"abc"], *ROWS, ["Total", 1, 0, 0]],
        weighted_matrix,
        UNWEIGHTED,
        [*PATH, ("Total", "a", 1)],
    ),
    "a last row and column that add up under another name": (
        [["Dept", *"abcd"], *([*row, sum(row[1:])] for row in ROWS), ["d", 5, 7, 2, 14]],
        weighted_matrix,
        UNWEIGHTED,
        [*PATH, ("a", "d", 5), ("b", "d", 7), ("c", "d", 2)],
    ),
    "a matrix whose values differ": ([["Dept", *"abc"], *ROWS], as_graph, UNWEIGHTED, None),
    "a from-to chart": (
        [["From/To", *"abc"], *ROWS[:2], ["c", 0, 1, 0]],
        weighted_matrix,
        [("a", "b", 10), ("b", "c", 3)],
        PATH,
    ),
    "marks": (
        [["Dept", *"abc"], ["a", "-", "X", "-"], ["b", "X", "-", "X"], ["c", "-", "X", "-"]],
        weighted_matrix,
        UNWEIGHTED,
        None,
    ),
}


@pytest.mark.parametrize("case", DIFFERENCES)
def test_a_documented_difference(case, as_files):
    rows, make, *readings = DIFFERENCES[case]
    file, frame = (REFUSED if edges is None else meant(edges) for edges in readings)
    assert file != frame
    assert as_files(rows) + as_frames(rows, make) == [file, file, frame, frame]
