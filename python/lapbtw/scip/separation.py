"""The separation handler: the Rust core's cuts, for SCIP's LP."""

from __future__ import annotations

from typing import Any

import pyscipopt

from lapbtw import _core
from lapbtw.scip.instance import callback
from lapbtw.scip.lp_model import LpModel


class Separation(pyscipopt.Sepa):
    """Separates the chosen families at every node."""

    def __init__(self, program: LpModel, model: _core.Model) -> None:
        self.instance = program.instance
        self._program = program
        self._context = program.component.context
        self._separator = _core.Separator(
            model, self._context.settings.families, self._context.params.linear.core
        )
        self._calls = 0
        program.add_separator(self, "betweenness", "lifted inequalities")

    @callback()
    def sepaexeclp(self) -> dict[str, Any]:
        """Add the best violated rows."""
        x = self._program.read()
        params = self._context.params.simplex
        most = max(params.min_rows, int(params.rows_per_variable * len(x)))
        self._calls += 1
        seed = self._context.settings.seed ^ self._calls
        rows = self._separator.separate(self._context.pool, x, most, seed)
        return {"result": self._program.add_cuts(rows)}
