"""A look through a workbook's own records, before python-calamine opens it.

The library fills the rectangle around a sheet's cells, and aborts the process if memory runs out.
It also tells nothing of errors, uncalculated formulas and hidden rows. The survey finds all that.
"""

from __future__ import annotations

from lapbtw.inputs.sheet.survey import ods, xls, xlsb, xlsx
from lapbtw.inputs.sheet.survey.findings import Allowance, Findings
from lapbtw.inputs.source import Source

_SURVEYS = {".xlsx": xlsx.survey, ".xlsb": xlsb.survey, ".xls": xls.survey, ".ods": ods.survey}


def survey(source: Source) -> dict[str, Findings]:
    """Return the findings by the sheet's name. Raise `InputError` if the cells would not fit."""
    sheets = {}
    for sheet in _SURVEYS[source.extension](source.data, Allowance(len(source.data))):
        sheet.close()
        sheets[sheet.name] = sheet
    return sheets
