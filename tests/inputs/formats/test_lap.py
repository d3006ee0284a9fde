import pytest

from lapbtw import InputError, read


def test_vertices_are_numbered_from_one(write):
    graph = read(write("g.lap", "4 2\n3 1\n1 2\n"))
    assert graph.labels == range(1, 5)
    assert graph.edges.tolist() == [[0, 1], [0, 2]]
    assert not graph.weighted


@pytest.mark.parametrize("n", [0, 5])
def test_there_may_be_no_edges(write, n):
    graph = read(write("g.lap", f"{n} 0"))
    assert (graph.n, graph.m) == (n, 0)


def test_comments_blank_lines_and_tabs_are_allowed(write):
    graph = read(write("g.lap", "# title\n\n 3\t2\n% more\n1 2 .5\n\n  # more\n2\t3  1D+1 \n\n"))
    assert graph.weights.tolist() == [0.5, 10]


def test_weights_are_used_unless_turned_off(write):
    path = write("g.lap", "2 2\n1 2 3\n2 1 4\n")
    assert read(path).weights.tolist() == [7]
    assert read(path, weights=False).weights.tolist() == [1]


def test_asking_for_absent_weights_is_noted(write):
    assert read(write("g.lap", "2 1\n1 2\n"), weights=True).notes == ("the file has no weights",)


@pytest.mark.parametrize("weight", [2**53 + 1, 2**63 - 1])
def test_long_integer_weights_keep_every_digit(write, weight):
    assert read(write("g.lap", f"3 2\n1 2 {weight}\n2 3 1\n")).weights.tolist() == [weight, 1]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("", 1, "empty"),
        ("3\n", 1, "expected the counts 'n m'"),
        ("3 -1\n", 1, "expected the counts 'n m'"),
        ("1000000000000 1\n1 2\n", 1, "too large"),
        ("3 1000000000000\n1 2\n", 1, "too large"),
        ("3 2\n", 1, "truncated"),
        ("3 2\n1 2\n\n", 2, "truncated: line 1 announces 2 data lines, found 1"),
        ("3 2\n1 2\n2", 3, "expected 'u v', found '2'"),
        ("3 1\n1 2\n\n2 3\n", 4, "too many lines"),
        ("3 2\n1 2\n# note\n2 4\n", 4, "vertex '4' is not a whole number from 1 to 3"),
        ("3 1\n0 1\n", 2, "vertex '0'"),
        ("3 1\n1.5 2\n", 2, "vertex '1.5'"),
        ("3 1\n1 b\n", 2, "v is 'b', not a number"),
        ("3 2\n1 2 5\n2 3\n", 3, "expected 'u v weight'"),
        ("3 1\n1 2 3 4\n", 2, "expected 'u v weight'"),
        ("3 2\n1 2 5\n2 3 -1\n", 3, "weight -1 is negative"),
        ("3 1\n1 2 1e999\n", 2, "infinite"),
        ("3 1\n1 2 nan\n", 2, "missing"),
        ("3 1\n1 2 1,5\n", 2, "without commas"),
        ("3 1\n1 2 50%\n", 2, "not a number"),
        ("3 1\n1 2 #N/A\n", 2, "not a number"),
        ("3 1\n1 2 1e308\n", None, "overflow"),
    ],
)
def test_errors_name_file_line_and_cause(write, text, line, cause):
    path = write("g.lap", text)
    with pytest.raises(InputError, match=cause) as caught:
        read(path)
    assert (caught.value.file, caught.value.line) == (str(path), line)
