"""Which sections a design's report has, and in what order."""

from ..designer.design import Design
from ..spec.model import PASSIVE_LC, Spec
from ..spec.model.report import REPORT_SECTIONS

# What to build, then the evidence that it works, then what to buy, and then the theory.
_TITLES = {
    "schematic": "Schematic",
    "response": "Frequency response",
    "bench": "Bench results",
    "tolerance": "Tolerances and yield",
    "noise": "Noise and signal levels",
    "time": "Step response",
    "opamp": "Op-amps",
    "bom": "Bill of materials",
    "assumptions": "Assumptions and limits",
    "target": "Target response",
    "circuit": "Circuit",
    "spec": "Appendix: the spec",
    "signoff": "Sign-off",
}
_RADIO_HZ = 1e6  # an LC filter above this carries a carrier, not steps


def sections_of(design: Design) -> dict[str, str]:
    """Titles by key, for those that the spec asks for and that have something to say."""
    spec, active = design.spec, bool(design.analysis.nominal.circuit.amplifiers)
    is_picked = _is_picked(spec)
    empty = {
        "schematic": not design.stages,
        "target": design.target is None,
        "opamp": not active,
        "time": not (is_picked or _step_matters(design)),
        "noise": not (is_picked or active or _asks_for_noise(spec)),
        "bench": spec.analysis.measured is None,
    }
    titles = _TITLES | ({} if active else {"noise": "Noise"})
    if not design.stages:  # a netlist has no drawing, so what was read from it stands in that place
        titles = {"circuit": ""} | titles | {"circuit": "The circuit as read"}
    return {key: title for key, title in titles.items() if key in spec.report.sections and not empty.get(key)}


def _asks_for_noise(spec: Spec) -> bool:
    """A passive filter's noise is only that of its resistances, which few readers want."""
    return bool(spec.requirements.noise or spec.analysis.noise_band)


def _step_matters(design: Design) -> bool:
    """Nobody steps a radio filter, an equaliser or one way of a crossover, unless a requirement says so."""
    limits = design.spec.requirements
    if any(limit is not None for limit in (limits.settling_time, limits.rise_time, limits.overshoot)):
        return True
    is_equaliser = design.analysis.nominal.criteria.band == "curve" and not limits.passband
    return not (_is_radio(design) or is_equaliser or design.output)


def delay_matters(design: Design) -> bool:
    """A harmonic filter's phase says nothing, and several outputs' phases matter only against each other."""
    if design.spec.requirements.group_delay_variation:
        return True
    criteria = design.analysis.nominal.criteria
    is_for_its_delay = design.target is not None and design.target.response.family == "bessel"
    is_harmonic_filter = _is_radio(design) and criteria.band in ("lowpass", "highpass") and not is_for_its_delay
    return not design.output and (_is_picked(design.spec) or not is_harmonic_filter)


def _is_radio(design: Design) -> bool:
    topology, frequency = design.spec.circuit.topology, design.analysis.nominal.criteria.frequency
    return topology == "coupled-resonator" or (topology in PASSIVE_LC and frequency > _RADIO_HZ)


def _is_picked(spec: Spec) -> bool:
    """Whether the spec names its sections. One that it names is shown in full."""
    return spec.report.sections != REPORT_SECTIONS
