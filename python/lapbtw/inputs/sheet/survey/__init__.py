"""A look through a workbook's own records, before python-calamine opens it.

The library fills the rectangle around a sheet's cells, and aborts the process if memory runs out.
It also tells nothing of errors, uncalculated formulas and hidden rows. The survey finds all that.
"""

from __future__ import annotations

from lapbtw.inputs.sheet.survey import ods, xls, xlsb, xlsx
from lapbtw.inputs.sheet.survey.findings import Allowance, Findings
from lapbtw.inputs.source import Source


def survey(source: Source) -> dict[str, Findings]:
    """Return the findings by the sheet's name. Raise `InputError` if the cells would not fit."""
    allowance = Allowance(len(source.data))
    if source.extension in (".xlsx", ".xlsb"):
        found = (xlsx if source.extension == ".xlsx" else xlsb).survey(
            source.data, allowance, source.sheet
        )
    else:
        found = (xls if source.extension == ".xls" else ods).survey(source.data, allowance)
    sheets = {}
    for sheet in found:
        sheet.close()
        sheets[sheet.name] = sheet
    return sheets
