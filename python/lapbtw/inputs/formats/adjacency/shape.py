"""Telling adjacency lists from edge lists and matrices, when no extension does."""

from __future__ import annotations

import re
from itertools import chain, pairwise

from lapbtw.errors import InputError, option
from lapbtw.inputs.formats.adjacency.rows import DESCRIBED, MARKED, read_rows, statements
from lapbtw.inputs.formats.glance import HEAD_LINES, doubt, head, is_short
from lapbtw.inputs.formats.numbers import NUMBER
from lapbtw.inputs.source import Source
from lapbtw.problem.notes import Note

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


def judge_table(rows: list[list[str]]) -> list[Note]:
    """Refuse a table's rows if they are adjacency lists, and return a warning if they may be.

    Each row of such lists begins with another vertex, and goes on with vertices that have a row.
    """
    if len({row[0] for row in rows[:HEAD_LINES]}) < len(rows[:HEAD_LINES]):
        return []
    lists = {row[0]: row[1:] for row in rows}
    if len(lists) == len(rows) and lists.keys().isdisjoint(rows[0][1:]):
        del lists[rows[0][0]]  # A header or a title.
    is_closed = all(v in lists and v != u for u, others in lists.items() for v in others)
    if len(lists) < max(4, len(rows) - 1) or not is_closed or max(map(len, lists.values())) < 2:
        return []
    sets = {u: set(others) for u, others in lists.items()}
    if any(len(sets[u]) < len(lists[u]) for u in lists):
        return []
    if all(u in sets[v] for u, others in sets.items() for v in others):
        raise doubt("adjacency lists", "adjlist")
    cause = "every cell names a vertex that has a row, as in adjacency lists"
    return [Note.warning(f"{cause}; say {option('format', 'adjlist', 'edges')}")] * (len(lists) > 4)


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
    names = list(chain(*lists))
    # In "a b: 5" and "a -> b 5" the number is a weight.
    if not names or (_count_numbers(names) and not _count_numbers(vertices)):
        return False
    if any(mark[2] != ":" for mark in marks):
        return _are_arrow_lists(vertices, lists, [mark[3] for mark in marks])
    is_spaced = not any(mark[3][:1].strip() for mark in marks)
    return is_spaced or (len(set(vertices)) == len(rows) and not set(names).isdisjoint(vertices))


def _are_arrow_lists(vertices: list[str], lists: list[list[str]], texts: list[str]) -> bool:
    """Tell ``a -> b, c`` from an edge with a weight or a label. `texts` follow the arrows."""
    names, lengths = list(chain(*lists)), set(map(len, lists))
    is_distinct = len(set(vertices)) == len(vertices)
    has_commas = any(re.search(r",(?!\d+$)|^[\s\d,]*,", text) for text in texts)
    if max(lengths) < 2 or any(re.search(r"[\[:]", name) for name in names):
        return False
    is_numbered = _count_numbers(names) == len(names)
    known = {*vertices, *(names[0] for names in lists if names)}
    are_vertices = any(name in known for names in lists for name in names[1:])
    if not has_commas:
        return is_distinct and are_vertices and not (is_numbered and lengths == {2})
    if lengths == {2} and is_distinct and (is_numbered or not are_vertices):
        raise doubt("adjacency lists", "adjlist")
    return is_distinct or lengths != {2}


def _are_plain_lists(rows: list[list[str]], *, is_whole: bool) -> bool:
    """Tell ``a b c`` from an edge list or a matrix. `is_whole` says that the file has no more."""
    lists, names = {row[0]: set(row[1:]) for row in rows}, list(chain(*rows))
    is_numbered = all(map(str.isdigit, names))
    has_repeats = len(lists) < len(rows) or list(map(len, map(set, rows))) != list(map(len, rows))
    if len(rows) < 3 or has_repeats or (not is_numbered and _count_numbers(names)):
        return False
    inner = [(u, v) for u, others in lists.items() for v in others if v in lists]
    is_closed = len(inner) == len(names) - len(rows)
    is_mirrored = bool(inner) and all(u in lists[v] for u, v in inner)

    if is_mirrored and (is_closed or not is_whole) and max(map(len, rows)) > 2:
        # Equal rows of numbers are also a weighted edge list, or a square matrix.
        if is_numbered and set(map(len, rows)) in ({3}, {len(rows)}):
            raise doubt("adjacency lists", "adjlist")
        return True
    return _are_one_way_lists(rows, set(chain(*inner)), is_closed=is_closed, is_whole=is_whole)


def _are_one_way_lists(
    rows: list[list[str]], linked: set[str], *, is_closed: bool, is_whole: bool
) -> bool:
    """Judge lists that give an edge at one end only, by how their lengths vary.

    `linked` are the ends of edges between two rows. If `is_closed`, every neighbour has a row.
    """
    is_numbered, widths = all(map(str.isdigit, chain(*rows))), set(map(len, rows[1:]))
    # The first line may be a title or a count, and a weight may be missing.
    if len(widths) == 1 or (is_numbered and widths == {2, 3}):
        return False
    if is_closed:
        return True
    steps = {len(below) - len(above) for above, below in pairwise(rows[1:])}
    is_triangle = is_numbered and steps in ({1}, {-1})
    # A title or a footer shares no name with the other lines.
    if is_triangle or (is_whole and not linked >= {rows[0][0], rows[-1][0]}):
        return False
    if is_numbered and len(widths) > 2:
        return True
    raise doubt("adjacency lists", "adjlist")


def _count_numbers(names: list[str]) -> int:
    return sum(bool(NUMBER.fullmatch(name)) for name in names)
