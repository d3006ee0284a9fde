import random

import books
import pytest
import xlsxwriter
from books import CALCULATED, ERROR, UNCALCULATED

import lapbtw
from lapbtw.cli import main

EDGES = [("from", "to", "weight"), ("a", "b", 5), ("b", "c", 1), ("c", "d", 7)]

each_format = pytest.mark.parametrize("make", [books.xlsx, books.xlsb, books.xls, books.ods])


def chart(cell):
    return [
        ("From/To", "a", "b", "c", "d"),
        ("a", None, 5, None, cell),
        ("b", None, None, 1),
        ("c", None, None, None, 7),
        ("d",),
    ]


def warnings_of(graph):
    return " ".join(note for note in graph.notes if note.startswith("warning"))


@each_format
def test_a_calculated_formula_counts_without_a_warning(make, write):
    graph = lapbtw.read(write("book", make(chart(CALCULATED))))
    assert (graph.weights.sum(), warnings_of(graph)) == (22, "")


@each_format
@pytest.mark.parametrize("cell", [ERROR, UNCALCULATED])
def test_a_cell_without_a_value_is_named(make, cell, write):
    graph = lapbtw.read(f"{write('book', make(chart(cell)))}#s")
    assert graph.m == 3
    assert "1 cell with an error or an uncalculated formula: blank, first E2" in warnings_of(graph)
    with pytest.raises(lapbtw.InputError, match=r"uncalculated formula: blank, first C5"):
        lapbtw.read(write("book", make([*EDGES, ("a", "d", cell)])))


def test_the_zeros_that_xlsxwriter_stores_are_no_results(tmp_path):
    def saved(fill):
        with xlsxwriter.Workbook(tmp_path / "w.xlsx") as book:
            sheet = book.add_worksheet()
            for at, row in enumerate([*EDGES, ("a", "d", 0), ("b", "d", 0)]):
                sheet.write_row(at, 0, row)
            fill(sheet)
        return tmp_path / "w.xlsx"

    told = lapbtw.read(saved(lambda sheet: sheet.write_formula("C5", "=3*3", None, 9)))
    assert (told.weights.sum(), warnings_of(told)) == (22, "")
    with pytest.raises(lapbtw.InputError, match=r"1 cell with .* uncalculated"):
        lapbtw.read(saved(lambda sheet: sheet.write_formula("C5", "=3*3")))
    with pytest.raises(lapbtw.InputError, match=r"2 cells with .* uncalculated"):
        lapbtw.read(saved(lambda sheet: sheet.write_array_formula("C5:C6", "{=C2:C3}")))


def test_a_sheet_gets_no_warning_for_another(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "w.xlsx") as book:
        flows, sums, old = map(book.add_worksheet, ["flows", "sums", "old"])
        for at, row in enumerate(EDGES):
            flows.write_row(at, 0, row)
        sums.write_row(0, 0, ["sum", "=SUM(flows!C:C)"])
        old.write_row(0, 0, ["a", "b"])
        old.write("XFD1000000", "stray")
        old.hide()
    graph = lapbtw.read(tmp_path / "w.xlsx", index=1)
    assert warnings_of(graph) == ""
    assert "the hidden sheet 'old' is ignored" in graph.notes
    with pytest.raises(lapbtw.InputError, match="'old' reaches to XFD1000000"):
        lapbtw.read(f"{tmp_path / 'w.xlsx'}#Old")


@each_format
def test_hidden_rows_and_columns_count_with_a_warning(make, write):
    graph = lapbtw.read(write("book", make(EDGES, hidden_row=2, hidden_column=2)))
    assert graph.weights.sum() == 13
    assert "1 hidden row: read like any other, first row 3" in warnings_of(graph)
    assert "1 hidden column: read like any other, first column C" in warnings_of(graph)
    assert not warnings_of(lapbtw.read(write("book", make(EDGES, hidden_row=9, hidden_column=9))))


@each_format
def test_a_merged_label_is_in_each_of_its_rows(make, write):
    rows = [*EDGES[:2], (None, "c", 2), (None, "d", 3), ("c", "d", 7)]
    graph = lapbtw.read(write("book", make(rows, merged=(1, 3))))
    assert graph.edges.tolist() == [[0, 1], [0, 2], [0, 3], [2, 3]]


def test_the_span_that_pandas_writes_too_long_ends_at_the_next_label(write):
    rows = [*EDGES[:2], (None, "c", 2), ("b", "d", 3), ("c", "d", 7)]
    graph = lapbtw.read(write("book", books.ods(rows, merged=(1, 4))))
    assert graph.edges.tolist() == [[0, 1], [0, 2], [1, 3], [2, 3]]


@each_format
def test_a_stray_cell_far_out_is_named(make, write):
    with pytest.raises(lapbtw.InputError, match=r"too large: .* reaches to IV65536"):
        lapbtw.read(write("book", make(books.cells_of(EDGES) | {(65535, 255): "x"})))


@each_format
def test_a_table_far_down_keeps_its_row_numbers(make, write):
    cells = books.cells_of([*EDGES, ("a", "d", -1)])
    with pytest.raises(lapbtw.InputError) as refusal:
        lapbtw.read(write("book", make({(r + 60_000, c + 200): x for (r, c), x in cells.items()})))
    assert refusal.value.line == 60_005


@pytest.mark.parametrize("make", [books.xlsx, books.xlsb, books.xls])
def test_a_long_text_that_many_cells_share_is_refused(make, write):
    with pytest.raises(lapbtw.InputError, match=r"too large: .* characters"):
        lapbtw.read(write("book", make([("short", "a" * 30_000)] * 2000)))


@pytest.mark.parametrize(
    ("rows", "cell"),
    [
        (9000, 'table:number-columns-repeated="9000" office:value="1">'),
        (9000, f'office:value-type="string"><text:p>{"a" * 9000}</text:p>'),
        (9000, 'office:value-type="string"><text:p><text:s text:c="30000"/></text:p>'),
        (10**12, 'table:formula="of:=1">'),
    ],
    ids=["numbers", "text", "spaces", "formulas"],
)
def test_repeats_are_counted_before_they_are_made(rows, cell, write):
    row = f'<table:table-row table:number-rows-repeated="{rows}"><table:table-cell {cell}'
    with pytest.raises(lapbtw.InputError, match="too large"):
        lapbtw.read(write("book", books.ods_of(f"{row}</table:table-cell></table:table-row>")))


def test_a_workbook_that_unpacks_to_much_is_refused(write):
    with pytest.raises(lapbtw.InputError, match=r"too large: .* bytes unpacked"):
        lapbtw.read(write("book", books.ods_of("<table:table-column/>" * 10**6)))


@pytest.mark.parametrize(
    ("command", "rows"),
    [
        ("solve GRAPH --lengths BOOK", [("name", "length"), ("a", 1), ("b", 2), ("c", ERROR)]),
        ("solve GRAPH --rules BOOK", [("first", "a"), ("last", ERROR)]),
        ("cost GRAPH BOOK", [("a",), ("b",), (ERROR,)]),
        ("seriate BOOK", [("", "x", "y"), ("a", 1, 2), ("b", 3, ERROR), ("c", 5, 1), ("d", 2, 2)]),
    ],
)
def test_every_input_that_may_be_a_workbook_is_surveyed(command, rows, write, capsys):
    stray = books.cells_of(rows) | {(999_999, 99): 1}
    for cells, cause in ((rows, "uncalculated"), (stray, "too large")):
        files = {"GRAPH": write("g.txt", "a b\nb c\n"), "BOOK": write("w.xlsx", books.xlsx(cells))}
        main([str(files.get(word, word)) for word in command.split()])
        assert cause in capsys.readouterr().err


def test_damage_to_an_xls_file_gives_a_graph_or_an_error(write):
    refused = 0
    for seed in range(300):
        rng, data = random.Random(seed), bytearray(books.xls(EDGES))
        at = rng.choice([rng.randrange(8, 800), len(data) - rng.randrange(1, 1024)])
        data[at] = rng.choice([0, 1, 127, 255])
        try:
            assert lapbtw.read(write("book", bytes(data))).m <= 4
        except lapbtw.InputError:
            refused += 1
    assert refused > 20
