"""A validated spec, in base units. Tolerances and other percentages are fractions unless named otherwise."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from ..errors import Problem

MAX_ORDER = 20
TWO_EDGED = ("bandpass", "bandstop")


@dataclass(frozen=True)
class Response:
    """The target. Whatever is None is left to the mask or to the family's default."""

    band: str
    family: str
    order: int | None = None  # poles of the whole filter
    cutoff: float | None = None  # low-, high- and all-pass
    cutoff_at: float | None = None  # dB below the reference gain at `cutoff` or the edges
    delay: float | None = None
    center: float | None = None  # band-pass and band-stop; `edges` and `bandwidth` become `center` and `q`
    q: float | None = None
    ripple: float | None = None  # dB; `epsilon` becomes this
    attenuation: float | None = None
    gain: float | None = None  # V/V; None if not stated
    u: float | None = None
    v: float | None = None
    # `custom`: a low-pass prototype whose 1 rad/s lands on the cutoff. Both of each conjugate pair are listed.
    poles: tuple[complex, ...] = ()
    zeros: tuple[complex, ...] = ()
    denominator: tuple[float, ...] = ()  # a1…an of 1 + a1·s + … + an·sⁿ
    magnitude: tuple[float, ...] = ()  # b1…bn of 1 + b1·ω² + … + bn·ω²ⁿ


@dataclass(frozen=True)
class OpAmp:
    """An op-amp's figures. The defaults describe the ideal one; None means not known."""

    name: str = "ideal"
    gbw: float = math.inf
    open_loop_gain: float = math.inf  # V/V
    second_pole: float = math.inf
    output_resistance: float = 0.0  # open loop, of each output
    input_capacitance: float = 0.0  # from each input to ground
    gbw_tolerance: float = 0.3
    voltage_noise: float = 0.0  # V/√Hz
    current_noise: float = 0.0  # A/√Hz, at each input
    noise_corner: float = 0.0  # 1/f corner of the voltage noise
    slew_rate: float | None = None  # V/s
    offset_voltage: float | None = None
    bias_current: float | None = None
    output_current: float | None = None
    headroom: float = 0.0  # how near the output comes to each rail
    supply_range: tuple[float, float] | None = None  # total volts from rail to rail
    channels: int = 1  # amplifiers in a package
    differential: bool | None = None  # fully differential; None suits either kind of circuit
    source: str = ""  # where the figures come from
    assumed: tuple[str, ...] = ()  # fields that hold a default, not a published or stated figure

    @property
    def ideal(self) -> bool:
        return math.isinf(self.gbw) and math.isinf(self.open_loop_gain)


@dataclass(frozen=True)
class StageOverride:
    topology: str | None = None
    gain: float | None = None
    opamp: OpAmp | None = None


@dataclass(frozen=True)
class Circuit:
    topology: str = "auto"
    stages: tuple[StageOverride, ...] = ()
    differential: bool = False
    source: float = 0.0
    load: float = math.inf  # `open`
    first: str | None = None
    opamp: OpAmp = OpAmp()
    supply: tuple[float, float] | None = None  # lower and upper rail; (0, 5) is a single supply
    equal_parts: bool = False  # Sallen-Key stages with equal R, equal C and gain 3 − 1/Q
    damping: float | None = None  # R4 of every MFB band-pass stage


@dataclass(frozen=True)
class StockItem:
    """One row of a stock list."""

    value: float
    tolerance: float | None = None
    part_number: str = ""
    price: float | None = None
    package: str = ""
    dielectric: str = ""
    tempco: float | None = None  # per kelvin


@dataclass(frozen=True)
class PartRules:
    """What one kind of part may be."""

    series: str  # "E3" … "E192", or "exact"
    tolerance: float
    min: float | None = None
    max: float | None = None
    pairs: bool = False
    stock: tuple[StockItem, ...] = ()  # replaces `series` when not empty
    tempco: float | None = None  # per kelvin, either way
    package: str = ""
    q: float | None = None  # inductors only
    q_at: float | None = None  # the frequency of `q`; by default the cutoff or centre


@dataclass(frozen=True)
class Parts:
    resistors: PartRules = PartRules("E96", 0.01)
    capacitors: PartRules = PartRules("E12", 0.05)
    inductors: PartRules = PartRules("E12", 0.05)
    fixed: Mapping[str, float] = field(default_factory=dict)  # by upper-case designator

    def rules(self, kind: str) -> PartRules:
        """The rules for kind "R", "C" or "L"."""
        return {"R": self.resistors, "C": self.capacitors, "L": self.inductors}[kind]


@dataclass(frozen=True)
class Band:
    """A limit that holds over a range of frequencies. None is an open end."""

    limit: float
    start: float | None = None
    stop: float | None = None


@dataclass(frozen=True)
class Requirements:
    passband: tuple[Band, ...] = ()  # ripple in dB
    stopband: tuple[Band, ...] = ()  # attenuation in dB
    gain_error: float | None = None  # dB
    cutoff_error: float | None = None
    overshoot: float | None = None
    rise_time: float | None = None
    settling_time: float | None = None
    settling_band: float = 0.01
    # The next three hold over the passband when neither end is given.
    group_delay_variation: Band | None = None  # seconds, highest minus lowest
    input_impedance: Band | None = None  # the least magnitude
    noise: Band | None = None  # volts rms at the output; by default over the noise band
    input_level: float | None = None  # volts peak
    min_yield: float | None = None  # the key `yield`


@dataclass(frozen=True)
class Measurement:
    """Bench results, in order of rising frequency."""

    name: str  # the file as the spec names it
    frequency: tuple[float, ...]
    gain_db: tuple[float, ...]
    phase_deg: tuple[float, ...] | None = None


@dataclass(frozen=True)
class AnalysisSettings:
    runs: int = 2000
    seed: int = 1
    distribution: str = "uniform"
    temperature: tuple[float, float] | None = None  # °C
    noise_band: tuple[float, float] | None = None
    measured: Measurement | None = None


@dataclass(frozen=True)
class Logo:
    media_type: str
    content: bytes


REPORT_SECTIONS = (
    "contents",
    "target",
    "circuit",
    "opamp",
    "response",
    "time",
    "tolerance",
    "noise",
    "bench",
    "bom",
    "assumptions",
    "spec",
    "signoff",
)


@dataclass(frozen=True)
class ReportSettings:
    sections: tuple[str, ...] = REPORT_SECTIONS  # page one is always there
    paper: str = "A4"  # or "Letter"
    logo: Logo | None = None


@dataclass(frozen=True)
class Origin:
    """Where a spec came from."""

    path: Path | None = None
    text: str = ""  # as written, with LF line ends; for a mapping, its YAML
    digest: str = ""  # SHA-256 of the content of the spec and every file that it names
    inputs: tuple[Path, ...] = ()  # the spec and every file that it names
    extended: tuple[tuple[str, str], ...] = ()  # name as written, and text, of each file that it extends
    places: Mapping[str, tuple[str, int]] = field(default_factory=dict)  # dotted key → file and line

    def locate(self, problem: Problem) -> Problem:
        """`problem` with the file and line of its key, or of the nearest enclosing key that is written."""
        key = problem.key
        while key and key not in self.places:
            key = key[: max(key.rfind("."), key.rfind("["), 0)]
        file, line = self.places.get(key, (str(self.path), 1) if self.path else (None, None))
        return replace(problem, file=problem.file or file, line=problem.line or line)


@dataclass(frozen=True)
class Spec:
    """What the engineer asked for."""

    response: Response
    circuit: Circuit = Circuit()
    parts: Parts = field(default_factory=Parts)
    requirements: Requirements = Requirements()
    analysis: AnalysisSettings = AnalysisSettings()
    report: ReportSettings = ReportSettings()
    title: str = ""  # empty if not stated
    project: str = ""
    revision: str = ""
    author: str = ""
    notes: str = ""
    origin: Origin = field(default_factory=Origin, compare=False)
