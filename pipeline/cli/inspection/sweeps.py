"""What `inspect` shows of bench results."""

import math
from typing import Any

from ...spec.model import Sweep
from ...units import engineering
from .findings import Findings, sample_table, what_is_passed_over

_POINTS_SHOWN = 12

_Point = tuple[float, float, float | None]  # hertz, decibels and degrees


def inspect_sweeps(sweeps: list[Sweep]) -> Findings:
    lines = [line for sweep in sweeps for line in (*_sweep_lines(sweep), "")]
    first, *others = map(_sweep_data, sweeps)
    return lines[:-1], first | ({"more_boards": others} if others else {})


def _points(sweep: Sweep) -> list[_Point]:
    phases = sweep.phase_deg or [math.nan] * len(sweep.frequency)
    return list(zip(sweep.frequency, sweep.gain_db, map(_known, phases)))


def _known(value: float) -> float | None:
    return value if math.isfinite(value) else None


def _sweep_data(sweep: Sweep) -> dict[str, Any]:
    reflection = {"s11_db": list(map(_known, sweep.s11_db))} if sweep.s11_db else {}
    return {"points": _points(sweep), **reflection, "reading": sweep.reading, "passed_over": sweep.passed_over}


def _sweep_lines(sweep: Sweep) -> list[str]:
    points = _points(sweep)
    span = f"{engineering(points[0][0], 'Hz')} to {engineering(points[-1][0], 'Hz')}"
    lines = [f"{sweep.name}: a sweep of {len(points)} points, from {span}.", *sweep.reading]
    if sweep.level_unit:
        lines.append(f"These are levels in {sweep.level_unit}, not gains: give `offset` under `measured`.")
    return [*lines, *sample_table(points, _point_cells, _POINTS_SHOWN), *what_is_passed_over(sweep.passed_over)]


def _point_cells(point: _Point) -> list[str]:
    hertz, gain, phase = point
    return [engineering(hertz, "Hz", 5), f"{gain:z.3f} dB", "" if phase is None else f"{phase:z.1f}°"]
