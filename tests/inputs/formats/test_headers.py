"""Headers that hide their format, or that promise far more than the file holds."""

import gzip
import json
import re
import tracemalloc
from pathlib import Path

import pytest

import lapbtw

INTEGRALS = " 0.25 2 1 2 1 ! exchange\n 0.5 3 2 3 2\n 0.7 0 0 0 0\n"


@pytest.mark.parametrize(
    "header",
    [
        "&FCI ! 6-31G/CAS\n NORB=3\n&END\n",
        "$FCI NORB=3,\n ISYM=1\n $\n",
        "&FCI ! NORB=9, UHF=T &END\n NORB=3 &\n",
        "# made on 1/2, NORB=9\n&FCI TITLE='a/b!', NORB=3 /\n",
    ],
)
def test_fcidump_headers(header, write):
    graph = lapbtw.read(write("orbitals", header + INTEGRALS))
    assert (graph.n, graph.weights.tolist()) == (3, [0.25, 0.5])


@pytest.mark.parametrize("keys", ["abc", "120"])
def test_graphology_attributes_neither_identify_nor_join(keys, write):
    nodes = [{"key": key, "attributes": {"id": at}} for at, key in enumerate(keys)]
    edge = {"source": keys[0], "target": keys[1], "attributes": {"from": 1990, "to": 1995}}
    graph = lapbtw.read(write("g.json", json.dumps({"nodes": nodes, "edges": [edge]})))
    assert (list(map(str, graph.labels)), graph.edges.tolist()) == (list(keys), [[0, 1]])


@pytest.mark.parametrize("start", ["", 'Creator "x"\nVersion 2.1\n', "# a comment\n\n" * 600])
def test_gml_is_found_without_its_extension(start, write):
    text = "graph [\n node [ id 1 ]\n node [ id 2 ]\n edge [ source 1 target 2 ]\n]\n"
    assert lapbtw.read(write("g", start + text)).edges.tolist() == [[0, 1]]


def test_no_pattern_is_possessive_or_atomic():
    """Python 3.11.2, which Debian 12 has, matches those wrongly."""
    files = list(Path(lapbtw.__file__).parent.rglob("*.py"))
    suspect = re.compile(r"[\])wsdWSD.][*+?]\+|\(\?>")
    assert files
    assert [file.name for file in files if suspect.search(file.read_text("utf-8"))] == []


def test_the_vertices_that_pajek_announces_are_not_listed_in_advance(write):
    path = write("g.net", "*Vertices 9000000\n*Matrix\n1 2\n")
    tracemalloc.start()
    try:
        with pytest.raises(lapbtw.InputError, match="expected a matrix"):
            lapbtw.read(path)
        assert tracemalloc.get_traced_memory()[1] < 20e6
    finally:
        tracemalloc.stop()


def test_a_wide_table_of_few_rows_is_not_made_square(write):
    path = write("g.csv", ("1;" * 2999 + "1\n") * 3)
    tracemalloc.start()
    try:
        with pytest.raises(lapbtw.InputError):
            lapbtw.read(path)
        assert tracemalloc.get_traced_memory()[1] < 20e6
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("blank", [b"\n", b"\r", b" ", b",,\n", b"#\n"])
def test_a_compressed_flood_of_blanks_is_refused(blank, write):
    with pytest.raises(lapbtw.InputError, match="megabytes of blanks"):
        lapbtw.read(write("g.csv.gz", gzip.compress(b"a,b\n" + blank * 2**22, 1)))


def test_a_long_text_in_graphml_is_kept_whole(write):
    name = "line &amp;\n" * 20_000
    node = f'<node id="n0"><data key="name">{name}</data></node>'
    graph = lapbtw.read(write("g", f"<graphml><graph>{node}</graph></graphml>"))
    assert graph.labels[0] == name.replace("&amp;", "&").strip()
