import pytest

from lapbtw import Graph, InputError, solve
from lapbtw.formats.order import read_order, write_order

GRAPH = Graph.from_edges([], labels=range(1, 4))


@pytest.mark.parametrize("order", [[3, 1, 2], ["007", "New York", "Köln"], []])
def test_an_order_round_trips(tmp_path, order):
    graph = Graph.from_edges([], labels=order)
    write_order(tmp_path / "order.txt", solve(graph))
    assert read_order(tmp_path / "order.txt", Graph.from_edges([], labels=sorted(order))) == order


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("0\n1\n2\n", 1, "'0' is not a vertex; they are numbered 1 to 3"),
        ("1\n\n2\n1\n", 4, "vertex 1 is repeated"),
        ("2\n", None, "misses 2 vertices, first 1"),
    ],
)
def test_errors_name_file_line_and_cause(write, text, line, cause):
    path = write("order.txt", text)
    with pytest.raises(InputError, match=cause) as caught:
        read_order(path, GRAPH)
    assert (caught.value.file, caught.value.line) == (str(path), line)


def test_a_slip_gets_the_nearest_label(write):
    with pytest.raises(InputError, match="did you mean 'drill'"):
        read_order(write("order.txt", "saw\ndril\n"), Graph.from_edges([("saw", "drill")]))
