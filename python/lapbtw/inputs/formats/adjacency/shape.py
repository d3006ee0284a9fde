"""Telling adjacency lists from edge lists and matrices, when no extension does."""

from __future__ import annotations

import re
from itertools import pairwise

from lapbtw.errors import InputError
from lapbtw.inputs.formats.adjacency.rows import DESCRIBED, MARKED, read_rows, statements
from lapbtw.inputs.formats.glance import doubt, head, is_short
from lapbtw.inputs.formats.numbers import NUMBER
from lapbtw.inputs.source import Source

_NETWORKX_HEADER = re.compile(rb"#.*\n# GMT \w{3} \w{3} .*\n#")


def announces(source: Source) -> bool:
    """Tell whether the file has the header that NetworkX gives only to adjacency lists."""
    return bool(_NETWORKX_HEADER.match(source.data))


def resembles(source: Source) -> bool:
    """Tell whether the lines are adjacency lists. Raises if they may as well be edges."""
    texts = [line.text for line in statements(head(source))]
    if not texts:
        return False
    if any(DESCRIBED.fullmatch(text) for text in texts):
        return (
            all(re.fullmatch(r"\S+ (\d+|\{.*\})", text) for text in texts) and "{" not in texts[0]
        )
    if all(MARKED.fullmatch(text) for text in texts[1:] or texts):
        return _are_marked_lists(head(source), texts)
    # Delimiters, and columns that are lined up, are signs of a table.
    text = "\n".join(texts)
    if re.search(r'[,;|"(]|->|--', text) or (" " in text and re.search(r"\t|\D  +\D", text)):
        return False
    return _are_plain_lists([text.split() for text in texts], is_whole=is_short(source))


def _are_marked_lists(source: Source, texts: list[str]) -> bool:
    marks = [mark for text in texts if (mark := MARKED.fullmatch(text))]
    if any(re.search(r"^[\[{(]|[,;|\t:]|--|//", mark[1].strip()) for mark in marks):
        return False
    try:
        rows = read_rows(source, None, [])
    except InputError:
        return False
    vertices = [row.vertex for row in rows]
    lists = [[name for name, _ in row.neighbours] for row in rows]
    names = [name for names in lists for name in names]
    # In "a b: 5" and "a -> b 5" the number is a weight.
    if not names or (_count_numbers(names) and not _count_numbers(vertices)):
        return False
    is_distinct = len(set(vertices)) == len(rows)
    if all(mark[2] == ":" for mark in marks):
        is_spaced = not any(mark[3][:1].strip() for mark in marks)
        return is_spaced or (is_distinct and not set(names).isdisjoint(vertices))

    lengths = set(map(len, lists))
    has_commas = any(re.search(r",(?!\d+$)|^[\s\d,]*,", mark[3]) for mark in marks)
    if max(lengths) < 2 or any(re.search(r"[\[:]", name) for name in names):
        return False
    is_numbered = _count_numbers(names) == len(names)
    known = {*vertices, *(names[0] for names in lists if names)}
    are_vertices = any(name in known for names in lists for name in names[1:])
    if not has_commas:
        return is_distinct and are_vertices and not (is_numbered and lengths == {2})
    if lengths == {2} and not is_distinct:
        return False
    if lengths == {2} and (is_numbered or not are_vertices):
        raise doubt("adjacency lists", "adjlist")
    return True


def _are_plain_lists(rows: list[list[str]], *, is_whole: bool) -> bool:
    lists = {row[0]: set(row[1:]) for row in rows}
    names = [name for row in rows for name in row]
    is_numbered = all(map(str.isdigit, names))
    if len(rows) < 3 or len(lists) < len(rows) or any(len(set(row)) < len(row) for row in rows):
        return False
    if not is_numbered and _count_numbers(names):
        return False
    widths = {len(row) for row in rows[1:]}
    inner = [(u, v) for u, others in lists.items() for v in others if v in lists]
    is_closed = len(inner) == len(names) - len(rows)
    is_mirrored = bool(inner) and all(u in lists[v] for u, v in inner)

    if is_mirrored and (is_closed or not is_whole) and max(map(len, rows)) > 2:
        # Equal rows of numbers are also a weighted edge list, or a square matrix.
        if is_numbered and set(map(len, rows)) in ({3}, {len(rows)}):
            raise doubt("adjacency lists", "adjlist")
        return True
    # The first line may be a title or a count, and a weight may be missing.
    if len(widths) == 1 or (is_numbered and widths == {2, 3}):
        return False
    if is_closed:
        return True
    steps = {len(below) - len(above) for above, below in pairwise(rows[1:])}
    is_triangle = is_numbered and steps in ({1}, {-1})
    # A title or a footer shares no name with the other lines.
    linked = {name for pair in inner for name in pair}
    if is_triangle or (is_whole and not linked >= {rows[0][0], rows[-1][0]}):
        return False
    if is_numbered and len(widths) > 2:
        return True
    raise doubt("adjacency lists", "adjlist")


def _count_numbers(names: list[str]) -> int:
    return sum(bool(NUMBER.fullmatch(name)) for name in names)
