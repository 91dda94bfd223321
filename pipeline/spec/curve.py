"""`response.curve`: a standard's name, poles and zeros in hertz, or a table to fit."""

import cmath
import re
from pathlib import Path, PurePath
from typing import Any

from ..units import engineering, listed
from .model import MAX_ORDER, Response
from .model.response import CURVE, NAMED_CURVES, Curve
from .problems import Problems, closest, quoted
from .reading import Reading
from .schema import Section

_KEY = "response.curve"
_OWN_KEYS = ("curve", "gain", "gain_at", "order")
_FEWEST_ROWS = 3
_WIDEST_RANGE_DB = 200.0  # more than this is no gain in decibels
_WIDEST_RATIO = 1e9  # of the highest corner to the lowest


def read_curve(keys: Section, reading: Reading) -> Response:
    problems, value = reading.problems, keys["curve"]
    for name in (name for name in keys if name not in _OWN_KEYS and keys[name] is not None):
        remedy = "Remove it. To add a filter to the curve, make `response` a list of the two."
        if name in ("poles", "zeros"):
            remedy = "Indent it under `curve`."
        problems.add(f"response.{name}", f"`{name}` does not apply to a curve.", remedy)
    curve = Curve()
    if isinstance(value, dict):
        curve = _by_roots(value, problems)
    elif value:
        curve = _by_name_or_file(value, reading)
    _check_order(keys.get("order"), curve, problems)
    _check_gain_at(keys.get("gain_at"), curve, problems)
    order = len(curve.poles) or keys.get("order")
    return Response(CURVE, CURVE, order, gain=keys.get("gain"), gain_at=keys.get("gain_at"), curve=curve)


def _by_name_or_file(text: str, reading: Reading) -> Curve:
    name = re.sub(r"[\s_–-]+", "-", text.lower())
    if name in NAMED_CURVES:
        return Curve(name)
    path = reading.path(_KEY, text)
    if not PurePath(text).suffix and not path.exists():
        meant = closest(name, NAMED_CURVES)
        remedy = f"Use {listed([*NAMED_CURVES, '{poles, zeros}', 'a file of gain against frequency'], 'or')}."
        remedy = f"Did you mean {meant!r}? {remedy}" if meant else remedy
        reading.problems.add(_KEY, f"{quoted(text)} is neither a named curve nor a file.", remedy)
        return Curve()
    return _by_table(path, text, reading)


def _by_table(path: Path, text: str, reading: Reading) -> Curve:
    from .readers.sheets import read_sheets
    from .readers.sweep import read_sweep

    with reading.problems.at(_KEY):
        sweep = read_sweep(read_sheets(path, reading.files), str(path), text)
        if len(sweep.frequency) < _FEWEST_ROWS:
            message = f"The table has {len(sweep.frequency)} rows, too few to give a curve."
            reading.problems.add(_KEY, message, f"Give at least {_FEWEST_ROWS}, and two for each pole.")
        elif max(sweep.gain_db) - min(sweep.gain_db) > _WIDEST_RANGE_DB:
            message = f"The table's gains span more than {_WIDEST_RANGE_DB:g} dB."
            reading.problems.add(_KEY, message, "Check what `filterwright inspect` reads from the file.")
        else:
            return Curve(file=text, frequency=sweep.frequency, gain_db=sweep.gain_db)
    return Curve()


def _by_roots(keys: Section, problems: Problems) -> Curve:
    if "poles" not in keys:
        problems.add(f"{_KEY}.poles", "`poles` is missing.", "List at least as many poles as zeros.")
    poles, zeros = _roots(keys.get("poles")), _roots(keys.get("zeros", []))
    if not poles or zeros is None:
        return Curve()
    corners = [abs(root) for root in (*poles, *zeros) if root]
    if 0 in poles:
        problems.add(
            f"{_KEY}.poles[{keys['poles'].index(0)}]",
            "A pole at 0 Hz has infinite gain at DC, so the op-amp's own offset would drive it to a rail.",
            "Put it at a low frequency instead, such as a tenth of the lowest that matters.",
        )
    elif len(zeros) > len(poles):
        problems.add(
            f"{_KEY}.zeros",
            f"With more zeros ({len(zeros)}) than poles ({len(poles)}), the gain would rise for ever.",
            f"Add {len(zeros) - len(poles)} to `poles`, well above the band. A pair counts as two.",
        )
    elif len(poles) > MAX_ORDER:
        problems.add(f"{_KEY}.poles", f"The order, {len(poles)}, is above the limit of {MAX_ORDER}.", "Remove some.")
    elif max(corners) > _WIDEST_RATIO * min(corners):
        ends = f"{engineering(min(corners), 'Hz')} to {engineering(max(corners), 'Hz')}"
        problems.add(_KEY, f"The roots run from {ends}, which no one circuit spans.", "Check the units.")
    elif shared := [pole for pole in poles if pole in zeros]:
        message = f"A pole and a zero at {engineering(abs(shared[0]), 'Hz')} cancel each other."
        problems.add(f"{_KEY}.zeros", message, "Remove both, or move one.")
    return Curve(poles=poles, zeros=zeros)


def _roots(entries: list[Any] | None) -> tuple[complex, ...] | None:
    """s/2π of each. None if any is wrong, which has been reported."""
    if entries is None:
        return None
    roots: list[complex] = []
    for entry in entries:
        if isinstance(entry, float | int):
            roots.append(complex(0.0 - entry))
        elif entry and entry.get("frequency") and entry.get("q"):
            roots += root_pair(entry["frequency"], entry["q"])
        else:
            return None
    return tuple(roots)


def root_pair(frequency: float, q: float) -> tuple[complex, complex]:
    """Both roots of s² + s·f/Q + f². Below a Q of 0.5 they are real."""
    damping = 1 / (2 * q)
    outer = -damping - cmath.sqrt(damping**2 - 1)
    inner = outer.conjugate() if outer.imag else complex(1 / outer.real)
    return frequency * inner, frequency * outer


def _check_order(order: int | None, curve: Curve, problems: Problems) -> None:
    if order is None:
        return
    if curve.name or (curve.poles and order != len(curve.poles)):
        message = "`order` applies only to a table: this curve has its own poles."
        problems.add("response.order", message, "Remove it.")
    elif curve.frequency and len(curve.frequency) <= order:
        message = f"A table of {len(curve.frequency)} rows cannot settle {order} poles."
        problems.add("response.order", message, "Lower the order, or add rows.")


def _check_gain_at(frequency: float | None, curve: Curve, problems: Problems) -> None:
    if frequency is not None and curve.frequency and not curve.frequency[0] <= frequency <= curve.frequency[-1]:
        ends = f"{engineering(curve.frequency[0], 'Hz')} to {engineering(curve.frequency[-1], 'Hz')}"
        problems.add("response.gain_at", f"This lies outside the table, which runs from {ends}.", "Move it inside.")
