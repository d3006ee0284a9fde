import numpy as np
import pytest

from lapbtw import InputError
from lapbtw.inputs.dataset.files import read_dataset
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.source import Source

DISTANCES = np.array([[0, 1.5, 2, 3], [1.5, 0, 4, 5], [2, 4, 0, 6.25], [3, 5, 6.25, 0]])
SHAPES = {
    "square": lambda row: slice(None),
    "lower": lambda row: slice(row),
    "lower with diagonal": lambda row: slice(row + 1),
    "upper": lambda row: slice(row + 1, None),
    "upper with diagonal": lambda row: slice(row, None),
}
NAMES = {
    "words": (["ant", "a_very_long_name", "cat", "dog"], "{} "),
    "numbers": ([7, 8, 9, 10], "{:<10}"),
    "spaced": (["Sp 1", "Sp 2", "Red deer", "Sp 4"], "{:<10}"),
    "abutting": (["Salamander", "Chimpanzee", "Orang utan", "Woodpecker"], "{}"),
    "all abutting": (["Salamander", "Chimpanzee", "Kingfisher", "Woodpecker"], "{}"),
    "long": (["Common pipistrelle", "Vole", "Lesser horseshoe bat", "Mole"], "{}\t"),
}


def read(text):
    return read_dataset(Source("test", text.encode()), ReadOptions())


@pytest.mark.parametrize("per_line", [2, 9])
@pytest.mark.parametrize("style", NAMES)
@pytest.mark.parametrize("shape", SHAPES)
def test_phylip_in_each_form(shape, style, per_line):
    (names, form), text = NAMES[style], "    4\n"
    for row, name in enumerate(names):
        cells = [f"{value:.4f}" for value in DISTANCES[row, SHAPES[shape](row)]]
        lines = [" ".join(cells[at : at + per_line]) for at in range(0, len(cells), per_line)]
        text += form.format(name) + "\n  ".join(lines) + "\n"
    found = read(text)
    assert (found.kind, list(found.row_labels)) == ("distances", names)
    assert np.array_equal(found.values, DISTANCES)


@pytest.mark.parametrize(
    "text",
    [
        "site,u,v\na,1.5,2\nb,3,\nc,5,6\n",
        "site;u;v\na;1,5;2\nb;3;NA\nc;5;6\n",
        "u v\na 1.5 2\nb 3 NA\nc 5 6\n",
        '"u","v"\n"a",1.5,2\n"b",3,NA\n"c",5,6\n',
        "Survey\n\n,u,v\na,1.5,2\nb,3,-\nc,5,6\n\nSource: our notes\n",
        "site,u,v,Total\na,1.5,2,3.5\nb,3,,3\nc,5,6,11\nTotal,9.5,8,17.5\n",
        "site,u,v\n,cm,(kg)\na,1.5,2\nb,3,\nc,5,6\n",
        "u,,v,site\n1.5,,2,a\n3,,,b\n5,,6,c\n",
        "site,u,soil,v\na,1.5,clay,2\nb,3,sand,\nc,5,clay,6\n",
    ],
)
def test_layouts_of_one_table(text):
    found = read(text)
    assert (list(found.row_labels), list(found.column_labels)) == (list("abc"), list("uv"))
    assert np.array_equal(found.values, [[1.5, 2], [3, np.nan], [5, 6]], equal_nan=True)


@pytest.mark.parametrize(
    ("text", "shape"),
    [
        ("1,5\n2,7\n4,4\n", (3, 2)),
        ("x,y\n1,5\n2,7\n4,4\n", (3, 2)),
        ("id,u\n17,5\n12,7\n", (2, 1)),
        ("site,1990,2000,2010\na,1,5,2\nb,2,7,1\n", (2, 3)),
        (",u,v\na,x,\nb,x,x\nc,,x\n", (3, 2)),
        (",a,b,c\na\nb,2\nc,3,4\n", (3, 3)),
        ("1.5\n2\n3\n4\n5\n6\n", (4, 4)),
        ("3\n0 1 5\n1 0 2\n5 2 0\n", (3, 3)),
    ],
)
def test_labels_are_told_from_numbers(text, shape):
    assert read(text).values.shape == shape


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("3\nant 0 1 2\nbee 1 0 3\n", 3, "promises 3 rows"),
        ("3\nant 0 1 2\nbee 1 0 3\ncat 2 3\n", 4, "expected 3 distances for 'cat'"),
        ("2\nant 0 1\nbee 1 0\n2\nant 0 2\nbee 2 0\n", 4, "more follows"),
        (",u,v\na,1,2\nb,1,2o\nc,3,4\n", 3, "column 'v': '2o' is not a number"),
        ("n,u,v\na,1,2\nb,1,2,5\nc,3,4\n", 3, "4 cells"),
        ("n;u\na;1.234\nb;2.345\n", 2, "may be"),
    ],
)
def test_a_fault_names_its_line(text, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read(text)
    assert caught.value.line == line
