"""Random graphs in random table layouts, as people and programs write them."""

import csv
import io
from dataclasses import dataclass, field
from itertools import combinations

NAMES = ["saw", "drill", "paint", "pack", "lathe", "mill", "weld", "press", "oven", "Zoë"]
LABELS = {
    "words": lambda at: NAMES[at],
    "phrases": lambda at: f"{NAMES[at].title()} shop",
    "numbered": lambda at: f"Bay {at + 1}",
    "letters": lambda at: "ABCDEFGHIJ"[at],
    "from 0": str,
    "from 1": lambda at: str(at + 1),
    "codes": lambda at: str(101 + 7 * at),
}
TITLES = [["Plant flows"], ["Survey of March", "Rev B"], ["Flows", "", "2031"]]
FOOTERS = [["Source: shop floor survey"], ["Printed", "2031-02-03"], ["Trips per week"]]


@dataclass
class Layout:
    rows: list
    edges: dict
    delimiter: str
    steps: list = field(default_factory=list)

    def text(self):
        if self.delimiter == " ":
            rows = ([f'"{cell}"' if " " in cell else cell for cell in row] for row in self.rows)
            quoted = (
                raw if raw in TITLES + FOOTERS else row
                for raw, row in zip(self.rows, rows, strict=True)
            )
            return "".join(" ".join(row) + "\n" for row in quoted)
        text = io.StringIO()
        csv.writer(text, delimiter=self.delimiter, lineterminator="\n").writerows(self.rows)
        return text.getvalue()


def random_layout(rng):
    """Return a table, and the weight of each pair of labels that it stands for."""
    n = rng.randint(3, 9)
    pairs = {(rng.randrange(v), v) for v in range(1, n)}
    pairs |= {pair for pair in combinations(range(n), 2) if rng.random() < 0.3}
    halves = rng.random() < 0.3
    weights = {pair: rng.randint(2, 60) + 0.5 * (halves and rng.random() < 0.5) for pair in pairs}
    delimiter = rng.choice(",,;\t| ")
    mark = rng.choice(".,") if delimiter in ";\t " else "."

    def number(value):
        return f"{value:g}".replace(".", mark)

    label = rng.choice(list(LABELS))
    labels = [LABELS[label](at) for at in range(n)]
    layout = Layout([], {}, delimiter, [label])
    rng.choice([edge_table, matrix, matrix])(layout, rng, labels, weights, number)
    surround(layout, rng)
    return layout


def edge_table(layout, rng, labels, weights, number):
    is_weighted = rng.random() < 0.7
    edges = [(labels[u], labels[v], w) for (u, v), w in sorted(weights.items())]
    rng.shuffle(edges)
    layout.edges = {frozenset((u, v)): w if is_weighted else 1 for u, v, w in edges}
    rows = [[u, v, number(w)][: 2 + is_weighted] for u, v, w in edges]
    headers = [["From", "To", "Weight"], ["source", "target", "flow"], ["End A", "End B", "Trips"]]
    header = rng.choice([*headers, None])
    if rng.random() < 0.25 and is_weighted and layout.delimiter != " ":
        rows.append(["Total", "", number(sum(weights.values()))])
        layout.steps.append("total")
    if header:
        rows.insert(0, header[: 2 + is_weighted])
        if rng.random() < 0.3 and layout.delimiter != " ":
            order = rng.sample(range(len(rows[0])), len(rows[0]))
            rows = [[row[at] for at in order] for row in rows]
            layout.steps.append("shuffled columns")
        if rng.random() < 0.3 and "total" not in layout.steps:
            corner = [] if layout.delimiter == " " else [rng.choice(["", "#", "id"])]
            rows = [corner + rows[0]] + [[str(at), *row] for at, row in enumerate(rows[1:])]
            layout.steps.append("index")
    layout.rows = rows
    layout.steps += ["edges", "header" if header else "no header"]


def matrix(layout, rng, labels, weights, number):
    n, is_spaced = len(labels), layout.delimiter == " "
    half = rng.choice(["both", "both", "upper", "lower"])
    sides = rng.choice(["both", "both", "both", "rows", "columns", "none"])
    if sides in ("rows", "columns") and labels[0].isdecimal():
        sides = "both"
    if sides == "none":
        labels = [str(at + 1) for at in range(n)]
    layout.edges = {frozenset((labels[u], labels[v])): w for (u, v), w in weights.items()}
    zero = rng.choice(["0", "0", "-"] + [""] * (not is_spaced and sides == "both"))
    diagonal = rng.choice(["0", "-", "nan", "X", ""])
    if is_spaced and not diagonal and (half == "both" or sides != "both"):
        diagonal = "0"
    unused = rng.choice([zero, ""]) if diagonal or not is_spaced else ""

    def cell(u, v):
        if u == v:
            return diagonal
        if half == ("upper" if u > v else "lower"):
            return unused
        weight = weights.get((min(u, v), max(u, v)))
        return number(weight) if weight else zero

    rows = [[cell(u, v) for v in range(n)] for u in range(n)]
    names, columns = list(labels), list(labels)
    if sides == "both" and (not is_spaced or all(map(all, rows))):
        if rng.random() < 0.2 and half != "both":
            rows, names, columns = pivoted(layout, rows, labels, zero)
        rows, names, columns = with_totals(layout, rng, rows, names, columns, number)
    if sides in ("both", "rows"):
        rows = [[name, *row] for name, row in zip(names, rows, strict=True)]
    if sides in ("both", "columns"):
        corner = [rng.choice(["", "", "From/To", "Dept"])] if sides == "both" else []
        rows.insert(0, corner + columns)
    elif sides == "none" and rng.random() < 0.3:
        rows.insert(0, [str(n)])
        layout.steps.append("size")
    layout.rows = [[c for c in row if c] for row in rows] if is_spaced else rows
    layout.steps += ["matrix", f"half {half}", f"labels {sides}"]


def pivoted(layout, rows, labels, zero):
    """Return the cells, row labels and column labels without the lines that have no value."""
    used = [v for v in range(len(rows)) if any(row[v][:1] in set("123456789") for row in rows)]
    kept = [u for u, row in enumerate(rows) if any(c[:1] in set("123456789") for c in row)]
    if min(len(used), len(kept)) <= 1:
        return rows, labels, labels
    layout.steps.append("pivot")
    rows = [[rows[u][v] if u != v else zero for v in used] for u in kept]
    return rows, [labels[u] for u in kept], [labels[v] for v in used]


def with_totals(layout, rng, rows, names, columns, number):
    def amount(cells):
        return number(sum(float(c.replace(",", ".")) for c in cells if c[:1].isdigit()))

    if rng.random() < 0.3:
        rows, columns = [[*row, amount(row)] for row in rows], [*columns, "Total"]
        layout.steps.append("column of totals")
    if rng.random() < 0.3:
        rows, names = [*rows, list(map(amount, zip(*rows, strict=True)))], [*names, "Total"]
        layout.steps.append("row of totals")
    return rows, names, columns


def surround(layout, rng):
    if rng.random() < 0.3:
        title = rng.choice(TITLES[:1] if layout.delimiter == " " else TITLES)
        layout.rows = [title, *[[]] * rng.randint(0, 1), *layout.rows]
        layout.steps.append("title")
    if rng.random() < 0.3:
        layout.rows += [[], rng.choice(FOOTERS)]
        layout.steps.append("footer")
    if layout.delimiter != " " and rng.random() < 0.5:
        margin, width = [""] * (rng.random() < 0.3), max(map(len, layout.rows))
        layout.rows = [margin + row + [""] * (width - len(row)) for row in layout.rows]
        layout.steps.append("margin" if margin else "padded")
