"""Write ``plant.xlsx`` beside this script. The workshop and all its figures are invented."""

from datetime import datetime
from pathlib import Path

from xlsxwriter import Workbook

TIMBER = "goods in > timber store > saw"
METAL = "goods in > metal store"
FINISH = "paint > drying > assembly"
SHIP = "inspection > packing > goods out"

ROUTINGS = [
    ("Product", "Trips a week", "Route"),
    ("table top", 40, f"{TIMBER} > planer > router > sanding > {FINISH} > {SHIP}"),
    ("chair", 25, f"{TIMBER} > planer > router > drill > sanding > {FINISH} > {SHIP}"),
    ("shelf", 30, f"{TIMBER} > planer > sanding > assembly > {SHIP}"),
    ("crate", 15, f"{TIMBER} > drill > assembly > packing > goods out"),
    ("steel frame", 20, f"{METAL} > saw > drill > welding > {FINISH} > {SHIP}"),
    ("table leg", 18, f"{METAL} > lathe > welding > {FINISH} > {SHIP}"),
    ("handle", 12, f"{METAL} > lathe > drill > assembly > {SHIP}"),
    ("rework", 6, "inspection > sanding > paint > drying > inspection"),
]

STATIONS = [
    ("goods in", 4, "with the ramp"),
    ("metal store", 3.5, ""),
    ("timber store", 6, ""),
    ("lathe", 2.5, ""),
    ("welding", 2, "with its screen"),
    ("drill", 1, ""),
    ("router", 2.5, ""),
    ("saw", 5, "with both roller tables"),
    ("planer", 3, ""),
    ("sanding", 2, ""),
    ("assembly", 6, ""),
    ("paint", 4.5, ""),
    ("drying", 7, ""),
    ("inspection", 1.5, ""),
    ("packing", 3, ""),
    ("goods out", 4, "with the ramp"),
]
"""Each station's width in metres and a remark, in the order in which they stand."""

RULES = [
    ("Rule", "Station", "Station or place", "Station", "Station", "Reason"),
    ("pin", "goods in", "first", "", "", "The doors are at the ends of the aisle."),
    ("pin", "goods out", "last", "", "", ""),
    ("before", "sanding", "paint", "", "", "Dust must not drift into wet paint."),
    ("together", "saw", "planer", "router", "sanding", "They share an extractor."),
]

SHEETS = {
    "Routings": ROUTINGS,
    "Widths": [("Station", "Width (m)", "Remark"), *sorted(STATIONS)],
    "Rules": RULES,
    "Present": [("Position", "Station"), *enumerate((row[0] for row in STATIONS), start=1)],
}

with Workbook(Path(__file__).with_name("plant.xlsx")) as book:
    # With a fixed date, the same cells give the same file.
    book.set_properties({"created": datetime(2026, 1, 1)})
    bold = book.add_format({"bold": True})
    for name, rows in SHEETS.items():
        sheet = book.add_worksheet(name)
        for at, row in enumerate(rows):
            sheet.write_row(at, 0, row, None if at else bold)
        sheet.autofit()
