"""What the name of a model says: a part in the library, an op-amp of some kind, or one of a simulator's own."""

import re
from collections.abc import Callable
from functools import cache

from ...model import OpAmp
from ...model.netlist import Place
from ...opamps import opamp_library
from ...opamps.figures import second_pole
from .lines import fault

_GENERIC = re.compile(r"(?i).*op[-_]?amp|level\.?[1-4][ab]?$|(ideal_?)?(oa|op|opv|aop)\d?$")
_MAKERS_PREFIXES = (
    "ad ada adtl ca el icl isl la lf lm lmc lme lmh lmp lmv lt ltc max mc mcp muses ncs ne njm op opa rc sa se ssm ths "
    "tl tlc tle tlv ts tsv ua"
)
_PART_NUMBER = re.compile(rf"(?i)(?:{'|'.join(_MAKERS_PREFIXES.split())})[-_]?x?\d\d|(?:741|324|358|5532|5534)\b")
_LTSPICE_FIGURES = {"aol": "open_loop_gain", "avol": "open_loop_gain", "gbw": "gbw", "slew": "slew_rate"}
_LTSPICE_EXTRAS = {
    "ilimit": "output_current",
    "rail": "headroom",
    "vos": "offset_voltage",
    "en": "voltage_noise",
    "enk": "noise_corner",
    "in": "current_noise",
}
_LONGEST_PART_NAME = 20
_KICAD_DEFAULTS = {"pole": "20", "gain": "20k", "rout": "10"}  # as in its Simulation_SPICE.sp
_ON_ITS_LINE = "Stated on its line in the netlist"
_LTSPICE_GAIN = 1e5  # of its `opamp` symbol
_TWO_POLE_LEVELS = re.compile(r"(?i)level\.?[34]|universalopamp[34]")


def is_generic(called: str) -> bool:
    """Whether the name says "op-amp" in so many words."""
    return bool(_GENERIC.match(called))


def sounds_like_opamp(called: str) -> bool:
    """The makers give the same prefixes to other chips, so the wiring must bear this out."""
    return is_generic(called) or bool(_PART_NUMBER.match(called)) or library_name(called) is not None


@cache
def _library_names() -> dict[str, str]:
    return {name.upper(): name for name in opamp_library()}


def library_name(called: str) -> str | None:
    """The longest part name that starts `called`, which may go on with a grade or a maker: TL072CP, LM358/NS."""
    names, upper = _library_names(), called.upper()
    ends = range(min(len(upper), _LONGEST_PART_NAME), 0, -1)
    return next(
        (names[upper[:end]] for end in ends if upper[:end] in names and not upper[end : end + 1].isdigit()), None
    )


def figures_on_line(called: str, given: dict[str, str], value: Callable[[str], float], place: Place) -> OpAmp | None:
    """Of LTspice's `opamp` or `UniversalOpamp2`, or of KiCad's own op-amp."""
    if called.lower().startswith("kicad_builtin_opamp"):
        pole, gain, ohms = (value(given.get(key, usual)) for key, usual in _KICAD_DEFAULTS.items())
        if min(pole, gain) <= 0 or ohms < 0:
            raise fault(place, "An op-amp's POLE and GAIN must be above 0, and its ROUT not below.", "Correct them.")
        return OpAmp(called, pole * gain, gain, output_resistance=ohms, source=_ON_ITS_LINE)
    if "gbw" not in given or not is_generic(called):
        return None
    main = {field: value(given[key]) for key, field in _LTSPICE_FIGURES.items() if key in given}
    if min(main.values()) <= 0:
        raise fault(place, "An op-amp's gain, GBW and slew rate must be above 0.", "Correct them.")
    extras = {field: abs(value(given[key])) for key, field in _LTSPICE_EXTRAS.items() if key in given}
    figures = {"open_loop_gain": _LTSPICE_GAIN} | main | extras
    if _TWO_POLE_LEVELS.match(called) and "phimargin" in given and 0 < (margin := value(given["phimargin"])) < 90:
        figures["second_pole"] = second_pole(main["gbw"], margin)
    return OpAmp(called, source=_ON_ITS_LINE, **figures)  # type: ignore[arg-type]
