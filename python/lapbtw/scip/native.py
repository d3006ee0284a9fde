"""Calls to SCIP that PySCIPOpt lacks. They work where its module shows SCIP's symbols."""

from __future__ import annotations

import ctypes
import functools
import sys
from contextlib import suppress

import pyscipopt


def interrupt_lp(scip: pyscipopt.Model) -> None:
    """Stop a running simplex solve, which can take minutes."""
    with suppress(AttributeError, OSError):
        _library().SCIPinterruptLP(_pointer(scip), ctypes.c_uint(1))


def log_to_standard_error(scip: pyscipopt.Model) -> None:
    """Keep SCIP's log off standard output, which is for results. Failing that, silence it.

    PySCIPOpt's own relay writes to standard output too, and needs the GIL that a solve gives up.
    The model must be empty: its problem points to the old handler, and is made anew.
    """
    scip.freeProb()
    try:
        library, handler = _library(), ctypes.c_void_p()
        _standard_streams()
        by_line, is_quiet, printers = 1, 0, [_PRINTER] * 3
        library.SCIPmessagehdlrCreate(
            ctypes.byref(handler), by_line, None, is_quiet, *printers, None, None
        )
        library.SCIPsetMessagehdlr(_pointer(scip), handler)
        library.SCIPmessagehdlrRelease(ctypes.byref(handler))
    except (AttributeError, OSError, ValueError):
        scip.hideOutput()
    scip.createProbBasic()


def _print(_handler: int, file: int | None, message: bytes | None) -> None:
    if message is None:
        return
    if file is not None and file not in _standard_streams():
        # A parameter has named a file, such as one for a picture of the tree.
        _library().fputs(message, ctypes.c_void_p(file))
    elif sys.stderr is not None:
        with suppress(OSError, ValueError):
            sys.stderr.write(message.decode(errors="replace"))


_PRINTER = ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_char_p)(_print)


@functools.cache
def _standard_streams() -> list[int | None]:
    """Return the addresses of C's standard output and standard error."""
    names = ("__stdoutp", "__stderrp") if sys.platform == "darwin" else ("stdout", "stderr")
    return [ctypes.c_void_p.in_dll(_library(), name).value for name in names]


@functools.cache
def _library() -> ctypes.CDLL:
    return ctypes.CDLL(pyscipopt.scip.__file__)


def _pointer(scip: pyscipopt.Model) -> ctypes.c_void_p:
    unwrap = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)
    return ctypes.c_void_p(
        unwrap(("PyCapsule_GetPointer", ctypes.pythonapi))(scip.to_ptr(False), b"scip")
    )
