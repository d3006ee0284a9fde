"""Small workbooks of one sheet, written record by record in each format."""

import io
import struct
import zipfile

ERROR, UNCALCULATED, CALCULATED = object(), object(), object()
"""A cell with an error, a formula without a result, and a formula whose result is 9."""

RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def archive(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as file:
        for name, part in parts.items():
            file.writestr(name, part)
    return content.getvalue()


def cells_of(rows):
    """Return a list of rows, or a mapping by row and column, as such a mapping."""
    if isinstance(rows, dict):
        return dict(sorted(rows.items()))
    cells = {(r, c): cell for r, row in enumerate(rows) for c, cell in enumerate(row)}
    return {place: cell for place, cell in cells.items() if cell is not None}


def by_row(cells):
    rows = {}
    for (row, column), cell in cells.items():
        rows.setdefault(row, {})[column] = cell
    return rows.items()


def texts_of(cells):
    return list(dict.fromkeys(cell for cell in cells.values() if isinstance(cell, str)))


def relations(target, kind="worksheet"):
    relation = f'<Relationship Id="r1" Type="{RELATIONS}/{kind}" Target="{target}"/>'
    return f"<Relationships>{relation}</Relationships>"


def xlsx(rows, hidden_row=None, hidden_column=None, merged=None):
    """Return XML with prefixes, and with an unusual name for the sheet's part."""
    from xlsxwriter.utility import xl_range, xl_rowcol_to_cell

    cells, body = cells_of(rows), ""
    texts = texts_of(cells)
    special = {
        ERROR: ' t="e"><x:v>#N/A</x:v>',
        UNCALCULATED: "><x:f>3*3</x:f>",
        CALCULATED: "><x:f>3*3</x:f><x:v>9</x:v>",
    }
    for r, row in by_row(cells):
        body += f"<x:row r='{r + 1}' hidden='{int(r == hidden_row)}'>"
        for c, cell in row.items():
            is_text = isinstance(cell, str)
            plain = f' t="s"><x:v>{texts.index(cell)}' if is_text else f"><x:v>{cell}"
            content = special.get(cell, f"{plain}</x:v>")
            body += f"<x:c r='{xl_rowcol_to_cell(r, c)}'{content}</x:c>"
        body += "</x:row>"
    body = f"<x:sheetData>{body}</x:sheetData>"
    if hidden_column is not None:
        at = hidden_column + 1
        body = f'<x:cols><x:col min="{at}" max="{at}" hidden="true"/></x:cols>{body}'
    if merged:
        name = xl_range(merged[0], 0, merged[1], 0)
        body += f'<x:mergeCells><x:mergeCell ref="{name}"/></x:mergeCells>'
    sheets = '<sheets><sheet name="S" sheetId="1" r:id="r1"/></sheets>'
    strings = "".join(f"<si><t>{text}</t></si>" for text in texts)
    return archive(
        {
            "_rels/.rels": relations("xl/workbook.xml", "officeDocument"),
            "xl/workbook.xml": f'<workbook xmlns:r="{RELATIONS}">{sheets}</workbook>',
            "xl/_rels/workbook.xml.rels": relations("worksheets/flows.xml"),
            "xl/worksheets/flows.xml": f'<x:worksheet xmlns:x="x">{body}</x:worksheet>',
            "xl/sharedStrings.xml": f"<sst>{strings}</sst>",
        }
    )


def ods_of(table):
    body = f'<office:spreadsheet><table:table table:name="S">{table}</table:table>'
    return archive(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f"<office:body>{body}</office:spreadsheet></office:body>",
        }
    )


def ods(rows, hidden_row=None, hidden_column=None, merged=None):
    number, formula = 'office:value-type="float" office:value=', 'table:formula="of:=3*3"'
    special = {
        ERROR: f'{formula} {number}"0"><text:p>#DIV/0!</text:p>',
        UNCALCULATED: f"{formula}>",
        CALCULATED: f'{formula} {number}"9"><text:p>9</text:p>',
    }
    table, next_row, hidden = "", 0, ' table:visibility="collapse"'
    if hidden_column is not None:
        table = "<table:table-column/>" * hidden_column + f"<table:table-column{hidden}/>"
    for r, row in by_row(cells_of(rows)):
        if r > next_row:
            table += f'<table:table-row table:number-rows-repeated="{r - next_row}">'
            table += "<table:table-cell/></table:table-row>"
        table += f"<table:table-row{hidden * (r == hidden_row)}>"
        next_row, next_column = r + 1, 0
        for c, cell in row.items():
            if c > next_column:
                table += f'<table:table-cell table:number-columns-repeated="{c - next_column}"/>'
            text = f'office:value-type="string"><text:p>{cell}</text:p>'
            content = special.get(cell, text if isinstance(cell, str) else f'{number}"{cell}">')
            if merged and (r, c) == (merged[0], 0):
                content = f'table:number-rows-spanned="{merged[1] - r + 1}" {content}'
            table, next_column = f"{table}<table:table-cell {content}</table:table-cell>", c + 1
        table += "</table:table-row>"
    return ods_of(table)


def xlsb(rows, hidden_row=None, hidden_column=None, merged=None):
    def number(value):
        return bytes([value]) if value < 128 else bytes([value & 127 | 128]) + number(value >> 7)

    def record(kind, body=b""):
        return number(kind) + number(len(body)) + body

    def wide(text):
        return struct.pack("<I", len(text)) + text.encode("utf-16-le")

    cells = cells_of(rows)
    texts = texts_of(cells)
    special = {
        ERROR: (3, b"\x2a"),
        UNCALCULATED: (9, bytes(18)),
        CALCULATED: (9, struct.pack("<d10x", 9)),
    }
    sheet = record(129) + record(148, bytes(16))
    if hidden_column is not None:
        sheet += record(60, struct.pack("<4IH", hidden_column, hidden_column, 0, 0, 1))
    sheet += record(145)
    for r, row in by_row(cells):
        sheet += record(0, struct.pack("<IIHBB5x", r, 0, 300, 0, 16 * (r == hidden_row)))
        for c, cell in row.items():
            if isinstance(cell, str):
                kind, body = 7, struct.pack("<I", texts.index(cell))
            else:
                kind, body = special.get(cell) or (5, struct.pack("<d", cell))
            sheet += record(kind, struct.pack("<II", c, 0) + body)
    sheet += record(146) + (record(176, struct.pack("<4I", *merged, 0, 0)) if merged else b"")
    book = record(131) + record(156, bytes(8) + wide("r1") + wide("S")) + record(144)
    book += record(157, bytes(24) + b"\x01\x00") + record(132)
    strings = record(159, struct.pack("<II", len(texts), len(texts)))
    strings += b"".join(record(19, b"\0" + wide(text)) for text in texts) + record(160)
    return archive(
        {
            "xl/workbook.bin": book,
            "xl/_rels/workbook.bin.rels": relations("worksheets/sheet1.bin"),
            "xl/worksheets/sheet1.bin": sheet + record(130),
            "xl/sharedStrings.bin": strings,
        }
    )


def xls(rows, hidden_row=None, hidden_column=None, merged=None):
    def record(kind, body=b""):
        return struct.pack("<HH", kind, len(body)) + body

    cells = cells_of(rows)
    texts = texts_of(cells)
    formula = struct.pack("<6xHBH", 3, 0x1E, 9)
    special = {
        ERROR: (0x205, b"\x2a\x01"),
        UNCALCULATED: (6, b"\x03\0\0\0\0\0\xff\xff" + formula),
        CALCULATED: (6, struct.pack("<d", 9) + formula),
    }
    sheet = record(0x809, struct.pack("<HH12x", 0x600, 16))
    if hidden_column is not None:
        sheet += record(0x7D, struct.pack("<6H", hidden_column, hidden_column, 0, 0, 1, 0))
    if hidden_row is not None:
        sheet += record(0x208, struct.pack("<H10xI", hidden_row, 0x20))
    for place, cell in cells.items():
        if isinstance(cell, str):
            kind, body = 0xFD, struct.pack("<I", texts.index(cell))
        else:
            kind, body = special.get(cell) or (0x203, struct.pack("<d", cell))
        sheet += record(kind, struct.pack("<3H", *place, 0) + body)
    sheet += record(0xE5, struct.pack("<5H", 1, *merged, 0, 0)) if merged else b""
    strings = record(0xFC, struct.pack("<II", len(texts), len(texts)))
    for text in texts:
        first, *others = (text[at : at + 8000].encode() for at in range(0, len(text), 8000))
        strings += record(0x3C, struct.pack("<HB", len(text), 0) + first)
        strings += b"".join(record(0x3C, b"\0" + piece) for piece in others)
    start = record(0x809, struct.pack("<HH12x", 0x600, 5))
    offset = len(start) + 13 + len(strings) + 4
    book = start + record(0x85, struct.pack("<IHBB", offset, 0, 1, 0) + b"S") + strings
    return compound_file(book + record(0x0A) + sheet + record(0x0A))


def compound_file(stream):
    """Return a file with the sectors of the stream, then the directory, then the sectors' table."""
    count, end, free = max(8, -(-len(stream) // 512)), 0xFFFFFFFE, 0xFFFFFFFF
    tables = (count + 1) // 127 + 1

    def entry(name, kind, child, start, size):
        fields = name.encode("utf-16-le"), 2 * len(name) + 2, kind, 1, free, free, child
        return struct.pack("<64sHBB3I36xIQ", *fields, start, size)

    places = [*range(count + 1, count + 1 + tables), *[free] * (109 - tables)]
    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + struct.pack("<16x5H10x", 62, 3, 0xFFFE, 9, 6)
    header += struct.pack("<117I", tables, count, 0, 4096, end, 0, end, 0, *places)
    directory = entry("Root Entry", 5, 1, end, 0) + entry("Workbook", 2, free, 0, count * 512)
    table = struct.pack(f"<{count + 1}I", *range(1, count), end, end).ljust(512 * tables, b"\xff")
    return header + stream.ljust(count * 512, b"\0") + directory.ljust(512, b"\0") + table
