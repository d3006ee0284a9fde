"""The separation handler: the Rust core's cuts, for SCIP's LP."""

from __future__ import annotations

from typing import Any

import pyscipopt

from lapbtw import _core
from lapbtw.scip.lp_model import LpModel
from lapbtw.scip.runner import callback

ROWS_PER_VARIABLE = 0.25
"""Cuts in a round. Fewer take more rounds, and more make each LP slower."""

FEWEST_ROWS = 100


class Separation(pyscipopt.Sepa):
    """Separates the chosen families at every node."""

    def __init__(self, program: LpModel, model: _core.Model) -> None:
        self.runner = program.runner
        self._program = program
        self._context = program.component.context
        self._separator = _core.Separator(model, self._context.settings.families)
        self._calls = 0
        program.add_separator(self, "betweenness", "lifted inequalities")

    @callback()
    def sepaexeclp(self) -> dict[str, Any]:
        """Add the best violated rows."""
        x = self._program.read()
        most = max(FEWEST_ROWS, int(ROWS_PER_VARIABLE * len(x)))
        self._calls += 1
        seed = self._context.settings.seed ^ self._calls
        rows = self._separator.separate(self._context.workers, x, most, seed)
        return {"result": self._program.add_cuts(rows)}
