"""SCIP's parameters: those that a pure cutting-plane method needs, and the user's."""

from __future__ import annotations

import re
import tempfile
from collections.abc import Mapping
from pathlib import Path

import pyscipopt
from pyscipopt import SCIP_PARAMSETTING

from lapbtw.errors import InputError

Value = bool | float | str

SOUNDNESS: dict[str, Value] = {
    # SCIP sees only some of the constraints, so it must not reason from their absence.
    "misc/usesymmetry": 0,
    "misc/allowstrongdualreds": False,
    "misc/allowweakdualreds": False,
    "presolving/maxrounds": 0,
    "presolving/maxrestarts": 0,
    "estimation/restarts/restartpolicy": "n",
    # SCIP's own handler for Ctrl-C prints to standard output.
    "misc/catchctrlc": False,
}
"""The SCIP parameters on which valid bounds and clean output rest. The user cannot change them."""

DEFAULTS: dict[str, Value] = {
    "display/verblevel": 0,
    # The cuts are the method: go on with them as long as they help.
    "separating/maxstallroundsroot": 30,
    "separating/maxstallrounds": 5,
    "separating/maxcutsroot": 2**20,
    "separating/maxcuts": 2**20,
    # Exact steepest edge halves the time on these very degenerate LPs.
    "lp/pricing": "s",
}

_ENTRY = re.compile(r"# \[type: (\w+), advanced: \w+,(?: range: (\S.*?),)? default: .*\n(\S+) = ")
_WORDS = {"true": True, "false": False, "1": True, "0": False}


def configure(scip: pyscipopt.Model) -> None:
    """Set the defaults. General cuts and heuristics are off: they do not pay on these models."""
    scip.setPresolve(SCIP_PARAMSETTING.OFF)
    scip.setHeuristics(SCIP_PARAMSETTING.OFF)
    scip.setSeparating(SCIP_PARAMSETTING.OFF)
    scip.setParams(DEFAULTS | SOUNDNESS)


def checked(parameters: Mapping[str, object]) -> dict[str, Value]:
    """Return the user's parameters in the types that SCIP wants, or raise `InputError`."""
    if not isinstance(parameters, Mapping):
        raise InputError(f"SCIP parameters must map names to values, not be {parameters!r}")
    domains = _domains()
    converted = {}
    for name, value in parameters.items():
        if name not in domains:
            raise InputError(f"SCIP has no parameter {name!r}")
        if name in SOUNDNESS:
            raise InputError(f"SCIP parameter {name} cannot be changed: the solver relies on it")
        kind, allowed = domains[name]
        try:
            converted[name] = _converted(str(value), kind, allowed)
        except (KeyError, ValueError):
            cause = f"SCIP parameter {name} cannot be {value!r}: it takes a {kind} {allowed}"
            raise InputError(cause.rstrip()) from None
    return converted


def _domains() -> dict[str, tuple[str, str]]:
    """Read each parameter's type and range from SCIP's listing, since SCIP refuses noisily."""
    with tempfile.TemporaryDirectory() as folder:
        listing = Path(folder, "all.set")
        pyscipopt.Model().writeParams(str(listing), onlychanged=False, verbose=False)
        found = _ENTRY.findall(listing.read_text(errors="replace"))
    return {name: (kind, allowed) for kind, allowed, name in found}


def _converted(text: str, kind: str, allowed: str) -> Value:
    if kind == "bool":
        return _WORDS[text.lower()]
    if kind == "string":
        return text
    if kind == "char":
        if len(text) != 1 or (allowed != "{all chars}" and text not in allowed[1:-1]):
            raise ValueError
        return text
    number = float if kind == "real" else int
    low, high = map(number, allowed[1:-1].split(","))
    if not low <= number(text) <= high:
        raise ValueError
    return number(text)
