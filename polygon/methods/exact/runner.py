"""Exact answers under a time limit. SymPy cannot be interrupted, so it works in a process that can be stopped."""

import os
import pickle
import subprocess
import sys
from pathlib import Path
from typing import Any

from polygon.errors import PolygonError, quoted
from polygon.kernel.record import Formula
from polygon.methods.common.result import Request
from polygon.methods.registry import Method
from polygon.problem import Problem


def exactly(problem: Problem, method: Method, request: Request, seconds: float) -> tuple[dict[str, Any], list[Formula]]:
    if isinstance(seconds, bool) or not isinstance(seconds, int | float) or not 0 < seconds <= 86400:
        raise PolygonError(f"{quoted(seconds)} is not a time limit. Give a number of seconds, up to 86400.")
    folders = [str(Path(__file__).parents[3]), *filter(os.path.isabs, sys.path)]
    try:
        child = subprocess.run(
            [sys.executable, "-P", "-c", "from polygon.methods.exact.formulas import main; main()"],
            input=pickle.dumps((problem, method, request)),
            capture_output=True,
            timeout=seconds,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(folders), "PYTHONHASHSEED": "0"},
        )
    except subprocess.TimeoutExpired:
        raise PolygonError(
            f"The exact answers were not found within the time limit of {seconds:g} s. Use fewer symbols, or an angle "
            "such as 30°, 45° or 60°, or allow longer with --time-limit."
        ) from None
    outcome = (
        child.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        if child.returncode
        else pickle.loads(child.stdout)
    )
    if isinstance(outcome, str):
        raise PolygonError(f"The exact answers could not be found. {outcome}")
    found: tuple[dict[str, Any], list[Formula]] = outcome
    return found
