"""Edges as people type them and programs print them, brought into rows and columns.

``a -> b``, ``(1, 2, 5)``, and NetworkX's ``a b {'weight': 5}``.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise

from lapbtw.errors import InputError, option, quote
from lapbtw.inputs.formats.number_lines import COMMENTS
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.sheet.sheet import Sheet
from lapbtw.inputs.sheet.splitting import (
    SAMPLE_ROWS,
    likely_delimiter,
    split,
    words,
)
from lapbtw.inputs.table.cells import is_number
from lapbtw.inputs.table.columns import WEIGHT, choose_weight, shared_labels, simplified

_ARROW = re.compile(r"<?-{1,3}>|<-{1,3}(?!>)|<?=>|[→←↔⟶]|(?<= )(?:-{2,3}|[\u2013\u2014])(?= )")
_HYPHEN = re.compile(r"(\w+)-(\w+)|(\w\S*) - (\w\S*(?: [\d.,]+)?)|([^\d-]+) - ([^\d-]+[\d.,]*)")
_BULLET = re.compile(r"^([-*•]|\d+[.)]) +(?=\w)")
_WEIGHT_ON_ARROW = re.compile(r"(?: -|--)+[(\[]?([\d.]+)[)\]]?-+>(.+)")
_SHORTHAND = re.compile(
    r"(\w+)(?:--?|:| - | > | to |[,;\t]->[,;\t]|(?:, ?| )(?=\w+ ?[:=])| (?=[\w .]+;$))(\w+)"
    r"(?: ?[ :=,;\t] ?(\d+(?:\.\d+)?|\d+,\d+))?;?"
)
"""Such as ``a-b 5``, ``a to b`` and ``a,b: 5``. Labels on both sides must confirm it."""
_MARKED_WEIGHT = re.compile(
    r"(.+?) *(?:[:=,;\t] *|[\[(] *(?:\w+ *= *)?)([^\s:=()\[\]]*\d[^\s:=()\[\]]*) *[\])]?"
)

_SCALAR = re.compile(r"\b(?:np|numpy)\.\w+\(([^()]*)\)")
_ATTRIBUTES = re.compile(r"""(.*?)[\s,;|]+"?(\{\s*(?:['"].*)?\})"?""")
_ATTRIBUTE = re.compile(r"""['"]+([^'"]+)['"]+ *: *('[^']*'|"[^"]*"|[(\[][^)\]]*[)\]]|[^,} ]+)""")
_TUPLE = re.compile(r"[(\[{]([^()\[\]{}]*)(\{[^{}]*\})?\s*[)\]}](?:[ \t]*[:=]?[ \t]*([-\d.e]+))?")
_TUPLE_ENDS = re.compile(r"(\([^()]*\))\s+(\([^()]*\))(?:\s+(\S+))?")
_ITEM = re.compile(r"""\s*(?:'([^']*)'|"([^"]*)"|([^,]+))""")

_Line = tuple[int, str]
_Edge = tuple[int, list[str], str]
"""A line's number, its cells, and the text of its attributes."""


def parse(text: str, options: ReadOptions) -> Sheet | None:
    """Return the sheet of a text in one of these notations, or None for any other."""
    head = _lines(text[:20_000])[:SAMPLE_ROWS]
    contents = [line for _, line in head]
    if not head:
        return None
    if _is_mostly(list(map(_TUPLE_ENDS.match, contents))) or (
        contents[0][0] not in "([{" and _is_mostly(list(map(_ATTRIBUTES.fullmatch, contents)))
    ):
        return _with_attributes(list(_networkx_edges(_lines(text), options)), options)
    if options.delimiter:
        return None
    if _is_tuples("\n".join(contents[:-1] or contents)[:20_000], is_whole=False):
        return _tuples(_lines(text), options)
    if _is_mostly(list(map(_arrow_parts, contents))):
        return Sheet.of(_arrow_rows(text), "\t")
    pieces = re.split("[,;]", contents[0])
    if "\n" not in text.strip() and len(pieces) > 2 and all(map(_arrow_parts, pieces)):
        return Sheet.of(((head[0][0], row) for _, row in _arrow_rows("\n".join(pieces))), "\t")
    short = [found.groups() for found in map(_SHORTHAND.fullmatch, contents) if found]
    if 2 * len(short) > len(contents) and shared_labels(short):
        return Sheet.of(enumerate(map(_shorthand_cells, text.split("\n")), start=1), "\t")
    return None


def _lines(text: str) -> list[_Line]:
    lines = enumerate(map(str.strip, _SCALAR.sub(r"\1", text).split("\n")), start=1)
    return [(number, line) for number, line in lines if line and not line.startswith(COMMENTS)]


def _is_mostly(findings: list[object]) -> bool:
    return 2 * sum(map(bool, findings)) > len(findings)


def _shorthand_cells(line: str) -> list[str]:
    found = _SHORTHAND.fullmatch(line.strip())
    return list(found.groups("")) if found else [line.strip()]


def _arrow_parts(line: str) -> list[str] | None:
    """Return what stands between the arrows, unless the line is a row of some other table."""
    line = _WEIGHT_ON_ARROW.sub(r"->\2: \1", _BULLET.sub("", line))
    parts = [part.strip() for part in _ARROW.split(line.rstrip(" ;,"))]
    if len(parts) == 1 and (hyphen := _HYPHEN.fullmatch(parts[0])):
        parts = list(filter(None, hyphen.groups()))
    is_label = [part and not re.search(r"[\t;|,]|^[\d. ]+ [\d.]+$", part) for part in parts[:-1]]
    return parts if is_label and all(is_label) and parts[-1] else None


def _arrow_rows(text: str) -> Iterator[tuple[int, list[str]]]:
    lines = [(line, _arrow_parts(line)) for line in map(str.strip, text.split("\n"))]
    chains = [parts for line, parts in lines if parts and not line.startswith(COMMENTS)]
    # In "bay 1 -> bay 2" the last number is no weight.
    is_spaced = all(_last_number(parts[-1]) for parts in chains)
    is_spaced &= not any(_last_number(parts[0]) for parts in chains)
    for number, (line, parts) in enumerate(lines, start=1):
        if not parts or line.startswith(COMMENTS):
            yield number, [line]
            continue
        weight = []
        marked = _MARKED_WEIGHT.fullmatch(parts[-1])
        if is_spaced and not re.search(r"[:=;\t]|, ", parts[-1]):
            parts[-1], *weight = parts[-1].rsplit(maxsplit=1)
        elif marked and is_number(marked[2]):
            parts[-1], *weight = marked.groups()
        if re.search(r"[\t;|,]", parts[-1]):
            raise InputError(f"expected one vertex after the arrow in {quote(line)}", line=number)
        ends = [part[1:-1] if re.fullmatch(r'".*"', part) else part for part in parts]
        yield from ((number, [u, v, *weight]) for u, v in pairwise(ends))


def _last_number(text: str) -> bool:
    parts = text.split()
    return len(parts) > 1 and is_number(parts[-1])


def _is_tuples(text: str, *, is_whole: bool) -> bool:
    """Tell whether `text` has nothing but tuples, perhaps in an assignment or a call."""
    first = _TUPLE.search(text)
    if not first or not re.fullmatch(r"(\w+ *=\s*)?([\w.]+\()?[\s(\[{]*", text[: first.start()]):
        return False
    *between, last = _TUPLE.split(text[first.start() :])[::4]
    rest = "".join(between) + last * (is_whole or len(between) < 2)
    return not re.search(r"[^\s,;()\[\]{}]", rest)


def _tuples(lines: list[_Line], options: ReadOptions) -> Sheet | None:
    if not _is_tuples("\n".join(line for _, line in lines), is_whole=True):
        return None
    edges: list[_Edge] = []
    for number, line in lines:
        if re.search(r"[(\[]\s*\([^()]*\)\s*,\s*\([^()]*\)\s*[,)](?!\s*[(\[])\s*\S", line):
            raise InputError("labels that are tuples need a table with quotes", line=number)
        for items, attributes, weight in _TUPLE.findall(line):
            if "," in items:
                cells = ["".join(item).strip() for item in _ITEM.findall(items.strip(" ,"))]
            else:
                cells = [word.strip("'") for word in words(items)]
            edges.append((number, cells + [weight] * bool(weight), attributes))
    if len(edges) != len(_TUPLE.findall("\n".join(line for _, line in lines))):
        raise InputError("a tuple runs over several lines; write an edge a line", line=lines[0][0])
    return _with_attributes(edges, options)


def _networkx_edges(lines: list[_Line], options: ReadOptions) -> Iterator[_Edge]:
    found = [(number, _ATTRIBUTES.fullmatch(line), line) for number, line in lines]
    edges = [(number, at[1], at[2]) if at else (number, line, "") for number, at, line in found]
    delimiter = options.delimiter or likely_delimiter("".join(f"{e[1]}\n" for e in edges[:100]))
    for number, ends, attributes in edges:
        if tuples := _TUPLE_ENDS.fullmatch(ends):
            yield number, list(filter(None, tuples.groups())), attributes
            continue
        try:
            cells = words(ends) if delimiter == " " else next(split(ends, delimiter), (0, []))[1]
        except InputError as error:
            raise InputError(error.cause, line=number) from None
        if attributes and len(cells) != 2:
            cause = f"expected two labels before the attributes, found {quote(ends)}"
            raise InputError(f"{cause}; write the list with a delimiter", line=number)
        yield number, cells, attributes


def _with_attributes(edges: list[_Edge], options: ReadOptions) -> Sheet:
    """Return the edges, with the attribute that is their weight in a third column."""
    attributes = [dict(_ATTRIBUTE.findall(text)) if text else {} for _, _, text in edges]
    names = list(dict.fromkeys(name for found in attributes for name in found))
    if not names:
        return Sheet.of(((number, cells) for number, cells, _ in edges), None)
    numeric = [name for name in names if any(is_number(of.get(name, "")) for of in attributes)]
    wanted = WEIGHT if options.columns is None else tuple(map(simplified, options.columns[2:]))
    fallback = numeric if options.weights or "3" in wanted else ()
    chosen = choose_weight({name: name for name in names}, fallback, wanted)[:1]
    notes = []
    if chosen and simplified(chosen[0]) != WEIGHT[0]:
        notes.append(f"the weights are the attribute {quote(chosen[0])}")
    if ignored := [name for name in numeric if name not in chosen]:
        remedy = f"{option('columns', ['source', 'target', 'NAME'])} takes one as the weight"
        notes.append(f"attributes ignored: {', '.join(map(quote, ignored))}; {remedy}")
    rows = [
        (number, [*cells, *(of.get(name, "").strip("'\"") for name in chosen)])
        for (number, cells, _), of in zip(edges, attributes, strict=True)
    ]
    heading = ["source", "target", *(chosen if options.columns else WEIGHT[: len(chosen)])]
    return Sheet.of([(edges[0][0], heading), *rows], None, notes)
