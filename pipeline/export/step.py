"""How much of a step response the exported files hold."""

from ..analysis.nominal import Nominal

_SETTLING_TIMES_SHOWN = 1.5
_PERIODS_SHOWN = 3  # of the slowest corner, for a step that has no settling time


def step_duration(nominal: Nominal) -> float:
    settling = nominal.step_metrics.settling_time if nominal.step_metrics else 0
    return _SETTLING_TIMES_SHOWN * settling or _PERIODS_SHOWN / nominal.criteria.extent[0]
