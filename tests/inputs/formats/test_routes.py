import io
import random
from collections import Counter
from itertools import pairwise

import numpy as np
import pandas as pd
import polars as pl
import pytest

import lapbtw
from lapbtw import Graph, InputError

FLOWS = {"AB": 14, "BC": 10, "AD": 4}
"""Of 10 times A, B, C and 4 times B, A, D."""
ONCE = {"AB": 2, "BC": 1, "AD": 1}

HEADED = [
    "Product,Volume,Route\nP1,10,A-B-C\nP2,4,B-A-D\n",
    "Part no,Routing,Annual demand,Remark\nP-1,A > B > C,10,x\nP-2,B->A→D,4,\n",
    "Part,Qty,Sequence\n100,10,A B C\n200,4,B A D\n",
    'Part,Qty,Route\nP1,10,"A, B, C"\nP2,4,"B,A,D"\n',
    "Part,Qty,Route\nP1,10,A;B;C\nP2,4,B;A;D\n",
    "Part,Qty,Route\nP1,10,A/B/C\nP2,4,B/A/D\n",
    "Part,Qty,Route\nP1,10,A-B-C\nP2,4,B > A > D\n",
    "Part,Routing no,Qty,Route\nP1,R1,10,A-B-B-C\nP2,R2,4,B-A-D\n",
    "Nome,Pezzi,Ciclo\nP1,10,A-B-C\nP2,4,B-A-D\n",
    "Product,Volume,Op 1,Op 2,Op 3,Op 4\nP1,10,A,B,C,\nP2,4,B,A,-,D\n",
    "Product,1,2,3,Volume\nP1,A,B,C,10\nP2,B,A,D,4\n",
    "Product,Qty,Op 1,Time 1,Op 2,Time 2,Op 3,Time 3\nP1,10,A,5,B,6,C,7\nP2,4,B,1,A,1,D,2\n",
    "Product,Volume,Route,,\nP1,10,A,B,C\nP2,4,B,A,D\n",
    "Part,Step,Machine,Qty\nP1,100,C,10\nP2,1,B,4\nP1,20,B,10\nP1,10,A,10\nP2,2,A,4\nP2,3,D,4\n",
    "Part,Operation,Work centre,Qty\nP1,10,A,10\n,20,B,\n,30,C,\nP2,10,B,4\n,20,A,\n,30,D,\n",
    "Item,Seq,Operation,Qty\nP1,Op1,A,10\nP1,Op2,B,\nP1,Op3,C,\nP2,Op1,B,4\nP2,Op2,A,\nP2,Op3,D,\n",
]
TEXTS = [
    "Routings 2026\n\nPart;Qty;Route\nP1;10,0;A-B-C\nP2;4,0;B-A-D\nTotal;14;\n\nFrom the ERP\n",
    "Product,Volume,Route\nP1,10,A,B,C\nP2,4,B,A,D\n",
    "product volume route\nP1 10 A > B > C\nP2 4 B > A > D\n",
    "Part,Qty,Route\n-,(pcs),-\nP1,10,A-B-C\nP2,4,B-A-D\n",
    "P1,10,A-B-C\nP2,4,B-A-D\n",
    "P-1,10,A,B,C\nP-2,4,B,A,D\n",
    "10,A,B,C\n4,B,A,D\n",
    "A-B-C,10\nB-A-D,4\n",
    "P1 10 A > B > C\nP2 4 B > A > D\n",
    "A;B;C 10\nB;A;D 4\n",
]


def flows(graph):
    pairs = ("".join(sorted(str(graph.labels[end]) for end in edge)) for edge in graph.edges)
    return dict(zip(pairs, graph.weights.tolist(), strict=True))


@pytest.fixture
def read(write):
    return lambda text, **options: lapbtw.read(write("r.csv", text), "routes", **options)


@pytest.mark.parametrize("text", HEADED + TEXTS)
def test_every_layout_gives_the_same_flows(read, text):
    assert flows(read(text)) == FLOWS
    assert flows(read(text, weights=False)) == ONCE


@pytest.mark.parametrize("text", HEADED)
def test_workbooks_and_frames_mean_what_the_text_does(text, tmp_path):
    frame = pd.read_csv(io.StringIO(text))
    assert flows(Graph.from_routes(frame)) == FLOWS
    assert (
        flows(
            Graph.from_routes(
                pl.DataFrame(frame.astype(object).fillna("").astype(str).to_dict("list"))
            )
        )
        == FLOWS
    )
    frame.to_excel(tmp_path / "r.xlsx", index=False)
    assert flows(lapbtw.read(tmp_path / "r.xlsx", "routes")) == FLOWS


@pytest.mark.parametrize(
    "text",
    [
        "A > B > C\nB > A > D\n",
        "A B C\nB A D\n",
        "A,B,C\nB,A,D\n",
        "Route\nA-B-C\nB-A-D\n",
        "P1: A > B > C\nP2: B > A > D\n",
        "session,page\n1,A\n2,B\n1,B\n2,A\n2,D\n1,C\n",
    ],
)
def test_without_volumes_each_route_counts_once(read, text):
    assert flows(read(text)) == ONCE


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("Qty,Route\n1,CNC-1 > x-ray\n2,CNC-9 > CNC-1\n", ("CNC-1", "x-ray", "CNC-9")),
        ("Qty,Route\n1,goods in - x-ray\n2,office\n", ("goods in", "x-ray", "office")),
        ("Qty,Route\n1,10-2-3\n", (2, 3, 10)),
        ("Qty,Step 1,Step 2\n1,10,2\n", (2, 10)),
        ("bay 1 > bay 2\nbay 2 > bay 3\n", ("bay 1", "bay 2", "bay 3")),
        ("path,count\n/home > /cart,3\n", ("/home", "/cart")),
        (
            "P1,5,Machine 1,Machine 2\nP2,3,Machine 3,Machine 4\n",
            tuple(f"Machine {k}" for k in "1234"),
        ),
    ],
)
def test_names_stay_whole(read, text, labels):
    assert read(text).labels == labels


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("Qty,Route\n1,CNC-1-saw\n", "'1' is read as a stop"),
        ("Qty,Route\n1,A > B\n2,C-D\n", "'C-D' is read as one stop"),
        ("Qty,Route\n1,A > B-C\n2,B > C\n", "'B-C' is read as one stop"),
        ("Part,kg,Route\nP1,2,A-B\n", "the volumes are read from the column 'kg'"),
        ("Part,Step,Machine\nP1,1,A\np1,2,B\nP1,3,C\n", "'P1' and 'p1' look alike"),
        ("Part,Machine\nP1,A\nP1,B\n", "no column numbers the steps"),
    ],
)
def test_a_guess_gets_a_warning(read, text, warning):
    assert any(note.startswith(f"warning: {warning}") for note in read(text).notes)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Part,Qty,Route\nP1,1,A-B\nP2,,A-C\n", "3: the volume is missing"),
        ("Part,Qty,Route\nP1,1,A-B\nP2,-3,A-C\n", "3: the weight -3 is negative"),
        ("Part,Qty,Route\nP1,1,\nP2,3,A-C\n", "2: the route is missing"),
        ("Part,Qty,Route\nP1,1,A > > B\n", "2: a stop is missing"),
        ("Part,Qty,Route\nP1,1,4-5\nP2,1,2003-01-02\n", "3: .* is a date"),
        ("Part,Qty,Route\nP1,1,A > B,soon\n", "2: 'soon' follows the route"),
        ("Part,Qty,Weight,Route\nP1,1,2,A-B\n", "1: .*'Qty', 'Weight' has the volumes"),
        ("Part,Step,Machine\nP1,1,A\nP1,1,B\n", "3: 'P1' has the step 1 twice"),
        ("Part,Step,Machine,Qty\nP1,1,A,5\nP1,2,B,4\n", "3: the volume is 4, but 5"),
        ("P1,1,A,5\nP1,2,B,5\n", "1: cannot tell where the routes are"),
        ("Part,Qty,M1,M2,M3\nP1,5,1,3,2\nP2,4,2,,1\n", "1: cannot tell where the routes are"),
        ("Part,Qty,Route\n", "1: there are no routes"),
    ],
)
def test_faults_name_their_line(read, text, message):
    with pytest.raises(InputError, match=f"r.csv:{message}"):
        read(text)


def test_columns_settle_a_doubt(read):
    text = "Part,Qty,Weight,Route\nP1,10,2,A-B-C\nP2,4,3,B-A-D\n"
    assert flows(read(text, columns=["Route", "Qty"])) == FLOWS
    assert flows(read("P1,2,A,5\nP1,3,C,5\nP1,1,B,5\n", columns=[1, 2, 3, 4])) == {"AB": 5, "AC": 5}


@pytest.mark.parametrize("weights", [None, True])
@pytest.mark.parametrize("at", [0, 1, 2, 9, 13, 14])
def test_routings_are_not_read_as_edges(write, at, weights):
    with pytest.raises(InputError, match="format='routes'"):
        lapbtw.read(write("r.csv", HEADED[at]), weights=weights)


def test_routings_with_doubtful_headings_get_the_advice_too(write):
    text = "Part,Step,Machine ID,Machine name\nP,1,M1,saw\nP,2,M2,drill\n"
    with pytest.raises(InputError, match="format='routes'"):
        lapbtw.read(write("r.csv", text))


@pytest.mark.parametrize(
    "text", ["user,path,count\nann,a/b/c,3\n", "caller,callee,trace,count\nf,g,x-y-z,3\n"]
)
def test_a_heading_alone_makes_no_routings(write, text):
    assert lapbtw.read(write("e.csv", text)).weights.tolist() == [3]


@pytest.mark.parametrize(
    "text",
    [
        "Machine 1,Machine 2,Trips\nsaw,drill,3\n",
        ",Cell 1,Cell 2,Cell 3\nCell 1,0,1,2\nCell 2,one,0,1\nCell 3,2,1,0\n",
    ],
)
def test_other_faults_get_no_advice_on_routings(write, text):
    with pytest.raises(InputError) as refusal:
        lapbtw.read(write("e.csv", text))
    assert "rout" not in refusal.value.cause


def test_edges_with_a_column_of_routes_stay_edges(write):
    assert flows(lapbtw.read(write("e.csv", "from,to,route,weight\nA,B,x-y-z,3\n"))) == {"AB": 3}
    assert lapbtw.read(write("e.csv", "part,route,count\nP,x-y-z,3\n"), "edges").n == 2


@pytest.mark.parametrize("seed", range(5))
def test_the_cost_is_the_distance_travelled(seed):
    rng = random.Random(seed)
    routes = [rng.choices(range(7), k=rng.randint(1, 6)) for _ in range(8)]
    volumes = [rng.randint(0, 9) for _ in routes]
    order = list(Counter(stop for route in routes for stop in route))
    travelled = sum(
        volume * abs(order.index(u) - order.index(v))
        for route, volume in zip(routes, volumes, strict=True)
        for u, v in pairwise(route)
    )
    assert lapbtw.cost(Graph.from_routes(routes, volumes), order) == travelled


@pytest.mark.parametrize(
    ("routes", "volumes"),
    [
        (["A-B-C", "B > A > D"], np.array([10, 4])),
        ({"p": tuple("ABC"), "q": tuple("BAD")}, {"q": 4, "p": 10}),
        (pd.Series({"p": "A-B-C", "q": "B-A-D"}), pd.Series({"q": 4.0, "p": 10.0})),
        (iter([["A", "B", "C", None], ["B", "A", "D"]]), (10, 4)),
    ],
)
def test_routes_as_objects(routes, volumes):
    assert flows(Graph.from_routes(routes, volumes)) == FLOWS


@pytest.mark.parametrize(
    ("routes", "volumes", "message"),
    [
        ("A-B", None, "routes are a sequence"),
        ([{1, 2}], None, "route 0: routes are all sequences"),
        ([[1, None, 2]], None, "route 0: a stop is missing"),
        ([[[1], 2]], None, "not hashable"),
        ([[1, 2]], [1, 2], "2 volumes for 1 route"),
        ([[1, 2]], [-1], "the volume -1 is negative"),
        ([[1, 2]], ["3"], "not a number"),
        ([[1, 2]], [float("inf")], "infinite"),
        ({"p": [1, 2]}, {}, "route 'p': the volume is missing"),
        ({"p": [1, 2]}, {"p": 1, "q": 2}, "'q' has a volume, but no route"),
    ],
)
def test_bad_objects_are_refused(routes, volumes, message):
    with pytest.raises(InputError, match=message):
        Graph.from_routes(routes, volumes)
