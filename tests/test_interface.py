"""Pins what users may rely on. These lists may grow; nothing may leave them."""

import functools
import inspect
import json
import re

import pytest

import lapbtw
from lapbtw.cli import main
from lapbtw.engines.cuts import FAMILIES, GROUPS
from lapbtw.inputs.formats.registry import FORMATS
from lapbtw.solver.settings import METHODS

SIGNATURES = {
    "solve": "graph time_limit gap threads seed memory_limit initial progress method relaxation "
    "cuts scip_parameters certificate verbose lengths pin before together values repeats "
    "checkpoint executor stop",
    "seriate": "data kind metric standardize axis dendrogram time_limit gap threads seed stop "
    "progress verbose certificate pin before together",
    "solve_many": "graphs executor ahead return_errors lengths pin before together values "
    "repeats options",
    "read": "path format weights index encoding columns header delimiter decimal values repeats",
    "cost": "graph order lengths pin before together values repeats",
    "verify": "graph certificate lengths pin before together values repeats earlier_reading",
    "plot": "graph result path lengths pin before together values repeats",
    "Graph.from_edges": "edges labels values repeats",
    "Graph.from_routes": "routes volumes",
    "Graph.from_matrix": "matrix weights labels values",
    "betweenness.vector": "graph order",
    "betweenness.order": "graph vector",
}

MEMBERS = {
    "Graph": "n m labels edges weights weighted notes lengths from_edges from_matrix from_routes",
    "Result": "status cost lower_bound gap order permutation n m seconds nodes bound_method "
    "history certificate certified_bound positions notes summary to_dict to_json from_json "
    "gross_cost initial_cost",
    "Seriation": "rows columns table row_linkage column_linkage kind metric notes plot summary "
    "to_dict",
    "Progress": "seconds cost lower_bound gap nodes",
    "Verified": "order cost lower_bound optimal notes problem reading",
}

READING = (
    "format weights no-weights encoding columns header no-header delimiter decimal lengths "
    "values repeats"
)
SOLVING = "time-limit gap threads seed memory-limit method relaxation cuts scip"
RULES = "pin before together rules"
FLAGS = {
    "solve": f"{READING} {SOLVING} {RULES} index initial json output certificate plot verbose "
    "checkpoint scheduler",
    "seriate": f"{RULES} kind metric standardize axis dendrogram encoding header no-header "
    "delimiter decimal time-limit gap threads seed json verbose output certificate plot",
    "batch": f"{READING} {SOLVING} output jobs scheduler",
    "verify": f"{READING} {RULES} index json earlier-reading",
    "info": f"{READING} index json",
    "cost": f"{READING} {RULES} index json",
    "convert": f"{READING} index to",
    "generate": "seed shuffle output to",
}

RESULT_KEYS = (
    "status cost lower_bound gap n m seconds nodes bound_method certified_bound order permutation "
    "positions history version initial_cost"
)


def words(text):
    return set(text.split())


def test_names():
    others = "Status Interrupted InputError InputWarning CertificateError __version__"
    assert set(lapbtw.__all__) == {name.split(".")[0] for name in (*SIGNATURES, *MEMBERS)} | words(
        others
    )


@pytest.mark.parametrize("name", SIGNATURES)
def test_arguments(name):
    assert list(inspect.signature(eval(f"lapbtw.{name}")).parameters) == SIGNATURES[name].split()


@pytest.mark.parametrize("name", MEMBERS)
def test_members(name):
    kind = getattr(lapbtw, name)
    members = {*dir(kind), *kind.__dataclass_fields__}
    assert {member for member in members if not member.startswith("_")} == words(MEMBERS[name])


def test_choices():
    assert set(lapbtw.Status) == words(
        "optimal gap_limit feasible time_limit memory_limit interrupted"
    )
    assert set(METHODS) == words(
        "auto betweenness semidefinite grouped distance heuristic dp "
        "xijkl assignment binary-distance"
    )
    assert set(FORMATS) == words(
        "lap mtx hb graphml gml dot pajek dimacs pace rnd gra srflp graph6 sparse6 metis csv tsv "
        "edges matrix xlsx ods npy npz json gexf lgl tgf adjlist conllu heads fcidump routes"
    )
    assert {*FAMILIES, *GROUPS} == words(
        "triangle cycle odd-cycle star double-star biclique completion-star completion-double-star "
        "facet two-hubs all none rank completion-rank thesis-1 thesis-2 thesis-3 thesis-4 thesis-5 "
        "thesis-all"
    )


@pytest.mark.parametrize("command", FLAGS)
def test_flags(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    usage = capsys.readouterr().out.partition("\n\n")[0]
    assert set(re.findall(r"--([\w-]+)", usage)) == words(FLAGS[command])


def test_json_keys(root, tmp_path, capsys):
    graph, proof = str(root / "examples/workshop.csv"), str(tmp_path / "proof")

    def keys(*arguments):
        main([*arguments, "--json"])
        return set(json.loads(capsys.readouterr().out))

    assert keys("solve", graph, "--certificate", proof) == words(RESULT_KEYS)
    assert keys("verify", graph, proof) == words("valid cost lower_bound optimal order")
    assert keys("verify", proof) == words("valid cost lower_bound optimal order problem")
    assert keys("verify", graph, graph) == words("valid reason")
    assert keys("cost", graph) == words("cost n m")
    assert keys("info", graph) == words(
        "n m weighted total_length components triangles dimension bounds format graphs notes"
    )
    main(["batch", graph, "--output", str(tmp_path / "out")])
    record = json.loads((tmp_path / "out").read_text())
    assert set(record) == words(f"{RESULT_KEYS} batch_version file index fingerprint notes")


def find(name):
    return functools.reduce(lambda owner, part: getattr(owner, part, None), name.split("."), lapbtw)


def public_functions():
    names = [*lapbtw.__all__, *(f"betweenness.{name}" for name in lapbtw.betweenness.__all__)]
    names += [f"{kind}.{member}" for kind in MEMBERS for member in MEMBERS[kind].split()]
    return [name for name in names if inspect.isfunction(find(name))]


@pytest.mark.parametrize("name", public_functions())
def test_docstrings_list_parameters_returns_and_errors(name):
    doc, parameters = inspect.getdoc(find(name)), set(inspect.signature(find(name)).parameters)
    listed = re.findall(r"(?m)^[*\w][\w, *]*$", doc.partition("Parameters\n")[2])
    assert parameters - {"self"} <= set(re.findall(r"\w+", " ".join(listed)))
    assert "Returns\n" in doc
    assert "Raises\n" in doc or parameters == {"self"}
