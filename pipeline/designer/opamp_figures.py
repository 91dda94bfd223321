"""The op-amp figures that may be assumed or unknown, and the requirements that each bears on."""

from typing import NamedTuple


class Figure(NamedTuple):
    name: str  # in mid-sentence
    unit: str
    requirement: str | None = None  # the only one that it bears on; None if it shapes the response
    needed: bool = False  # that requirement cannot be judged without it


# By the field of `OpAmp`.
FIGURES = {
    "output_resistance": Figure("output resistance", "Ω"),
    "open_loop_gain": Figure("open-loop gain", "V/V"),
    "second_pole": Figure("second pole", "Hz"),
    "input_capacitance": Figure("input capacitance", "F"),
    "voltage_noise": Figure("voltage noise", "V/√Hz", "noise", needed=True),
    "current_noise": Figure("current noise", "A/√Hz", "noise"),
    "noise_corner": Figure("1/f noise corner", "Hz", "noise"),
    "output_headroom": Figure("output headroom", "V", "input_level", needed=True),
    "input_headroom": Figure("input range", "V", "input_level", needed=True),
    "slew_rate": Figure("slew rate", "V/s", "input_level", needed=True),
    "output_current": Figure("output current", "A", "input_level"),
}
HEADROOM_PAIRS = ("output_headroom", "input_headroom")


def bearing_on(requirement: str | None) -> list[str]:
    return [field for field, figure in FIGURES.items() if figure.requirement == requirement]


def needed_for(requirement: str) -> list[str]:
    return [field for field in bearing_on(requirement) if FIGURES[field].needed]
