"""Files and quantities in, a checked Problem out."""

import os
import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

from polygon.errors import MechanismError, ProblemError, listed, quoted
from polygon.kernel.words import Symbol, Unit
from polygon.mechanism.loading import Loading
from polygon.mechanism.model import Mechanism
from polygon.mechanism.statement import Statement
from polygon.problem import overrides
from polygon.problem.linkage import loads, symbols
from polygon.problem.linkage.asks import MOTION, as_typed, read_asks, read_points
from polygon.problem.linkage.drivers import no_speed, read_drivers
from polygon.problem.linkage.mechanism import read_linkage, undriven_mechanism
from polygon.problem.teaching import Rubric, read_ranges, read_rubric
from polygon.problem.text import force_units, units
from polygon.problem.text.entry import Entry, spelling
from polygon.problem.text.source import locate, read_tables

FORMAT = 1

_SETTINGS = ("format", "title", "unit", "ask", "method", "point")
_TEACHING = ("vary", "marking")
_PAIRS = ("sliders", "contacts", "rolling", "gears")
_KEYS = (
    *_SETTINGS,
    "fixed",
    "links",
    "pose",
    "points",
    *_PAIRS,
    "drivers",
    "position",
    "assembly",
    "pins",
    *loads.KEYS,
    *_TEACHING,
)
# Problems that have no linkage, by the table that marks one out. Each has a module of that name here, with its `KEYS`,
# the `TABLES` that a new file explains, and `read`. Its method has the same name in `methods/registry.py`.
SUBJECTS = ("balancing", "cam", "involute", "mesh", "train", "synthesis")
_NO_LINKAGE = Mechanism({}, {}, (), (), {}, {})


@dataclass(frozen=True)
class Problem:
    """A problem that has been read and checked. Only `title` and `notes` are public."""

    title: str
    notes: tuple[str, ...]
    source: str
    path: Path
    mechanism: Mechanism
    units: units.Units
    asks: tuple[Symbol, ...]
    method: str
    points: tuple[str, ...]
    unknowns: tuple[symbols.SymbolicValue, ...]
    ranges: Mapping[str, Sequence[object]]
    rubric: Rubric
    # The file's tables with any changes made, from which variants are read.
    tables: Mapping[str, Any]
    loading: Loading = Loading(force_units.NEWTON, force_units.NEWTON_METRE)  # noqa: RUF009
    # What a problem with no linkage states, and which of the subjects that is.
    subject: Any = None
    kind: str = ""
    # For a problem that is not just drivers, each with its place and speed, on a mechanism of known dimensions.
    statement: Statement | None = None
    # The rates that its data can give.
    finds: tuple[str, ...] = ("velocity", "acceleration")
    # Lengths that were typed like 100√2, and are written so on the sheet.
    surds: Mapping[float, str] = field(default_factory=dict)


@contextmanager
def naming(source: str) -> Iterator[None]:
    """Put the file's name before the message of any error in its content."""
    try:
        yield
    except (ProblemError, MechanismError) as error:
        raise type(error)(f"{source if source.isprintable() else quoted(source)}: {error}") from None


def read_problem(source: str | os.PathLike[str], changes: Mapping[str, object]) -> Problem:
    name = os.fspath(source)
    notes: list[str] = []
    with naming(name):
        path = locate(source)
        data = read_tables(path, notes)
    return from_tables(data, changes, name, path, notes)


def from_tables(
    original: Mapping[str, Any], changes: Mapping[str, object], name: str, path: Path, notes: Sequence[str] = ()
) -> Problem:
    data, notes = deepcopy(dict(original)), list(notes)
    with naming(name):
        _check_format(data)
        kind = next((kind for kind in SUBJECTS if kind in data), "")
        # A change of unit comes first, since the other changes are given in it.
        lettered = {key: str(value).strip() for key, value in changes.items() if symbols.is_symbol(key, value)}
        for key in sorted([key for key in changes if key not in lettered], key=lambda key: key != "unit"):
            overrides.apply(data, key, deepcopy(changes[key]), _bare_unit(data), kind)
        if kind:
            return _of_subject(kind, data, name, path, notes)
        tables = Entry(data).table("", [*_KEYS, *SUBJECTS])
        linkage = read_linkage(tables, _bare_unit(data), notes)
        mechanism, statement, travel = read_drivers(linkage, undriven_mechanism(linkage))
        for pin in mechanism.pin_diameters:
            if len(mechanism.carriers[pin]) < 2:
                raise ProblemError(f"[pins] {pin}: only one link has this point, so there is no pin there to rub.")
        length = linkage.unit
        if "unit" not in data and linkage.length_units:
            length = Counter(linkage.length_units).most_common(1)[0][0]
        title, loading = _title(tables, path), loads.read_loading(linkage, mechanism, length)
        asks = read_asks(tables.get("ask"), linkage, mechanism)
        if statement and not statement.speeds and (rates := [ask for ask in asks if ask.quantity in MOTION]):
            member = next(iter(linkage.entries("drivers", "")), None)
            raise no_speed(linkage, member, f"It is needed for {listed(map(as_typed, rates))}.")
        method = tables["method"].text('"klein"') if "method" in tables else usual_method(loading)
        points = read_points(tables["point"], mechanism) if "point" in tables else ()
        unknowns = tuple(symbols.unknown(mechanism, statement, key, symbol) for key, symbol in lettered.items())
        ranges, rubric = read_ranges(tables.get("vary")), read_rubric(tables.get("marking"))
    surds = {value: text for value, (text, unit) in linkage.surds.items() if unit == length}
    stated = mechanism, units.units_for(length, travel), asks, method, points, unknowns
    return Problem(
        title,
        tuple(notes),
        name,
        path.resolve(),
        *stated,
        ranges,
        rubric,
        data,
        loading,
        statement=statement,
        surds=surds,
    )


def _title(tables: Mapping[str, Entry], path: Path) -> str:
    return _one_line(tables["title"].text('"Four-bar chain"') if "title" in tables else path.stem)


def usual_method(loading: Loading) -> str:
    """An engine has its own, unless more acts on it than gas and the mass of its piston."""
    engine = loading.engine
    if (
        engine
        and not (loading.loads or loading.friction)
        and all(one.body == engine.piston.rider for one in loading.masses)
    ):
        return "engine"
    return "forces" if loading.acts else "polygons"


def reader_of(kind: str) -> ModuleType:
    return import_module(f"polygon.problem.{kind}")


def _of_subject(kind: str, data: Mapping[str, Any], name: str, path: Path, notes: list[str]) -> Problem:
    reader, unit = reader_of(kind), _bare_unit(data)
    tables = Entry(data).table("", [*_SETTINGS[:-1], *reader.KEYS, *_TEACHING])
    subject, asks = reader.read(tables, unit, notes), read_asks(tables.get("ask"), None, _NO_LINKAGE)
    method = tables["method"].text(f'"{kind}"') if "method" in tables else kind
    stated = _NO_LINKAGE, units.units_for(unit, None), asks, method, (), (), read_ranges(tables.get("vary"))
    rubric = read_rubric(tables.get("marking"))
    return Problem(
        _title(tables, path), tuple(notes), name, path.resolve(), *stated, rubric, data, subject=subject, kind=kind
    )


def asking(problem: Problem, text: str) -> Symbol:
    """One more ask, such as v_C, as the problem names it."""
    linkage = None if problem.kind else read_linkage(Entry(problem.tables).table(""), _bare_unit(problem.tables), [])
    return read_asks(Entry([text]), linkage, problem.mechanism)[0]


def _check_format(data: Mapping[str, Any]) -> None:
    version = data.get("format", FORMAT)
    if version not in (FORMAT, str(FORMAT)) or isinstance(version, bool):
        raise ProblemError(f"format: this version of Polygon reads format {FORMAT}, not {quoted(version)}.")


def _bare_unit(data: Mapping[str, Any]) -> Unit:
    entry = Entry(data.get("unit", "mm"), ("unit",))
    unit = units.LENGTHS.get(spelling(entry.text('"mm"')).lower().rstrip("."))
    if unit is None:
        raise entry.error(f"{quoted(entry.value)} is not a unit of length. Use mm, cm, m, in or ft.")
    return unit


def _one_line(text: str) -> str:
    """Control characters would break the outputs, and mean nothing in a title."""
    kept = (" " if unicodedata.category(c) in ("Cc", "Cs") or c in "\ufffe\uffff" else c for c in text)
    return " ".join(unicodedata.normalize("NFC", "".join(kept)).split())
