"""The different circuits that could give one target, counted without solving their values."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import product

from ..errors import UnrealisableError
from ..spec.model import PASSIVE_LC, Spec
from ..target.target import Target
from .options import Options
from .outline import Outline
from .stage import Stage
from .topology import kind_of

_LOOP_GAIN_LEFT = 10.0  # to an input amplifier at the top of the band, so that its gain is its resistors'
_LEAST_INPUT_GAIN = 2.0  # less is not worth an op-amp


@dataclass(frozen=True)
class Arrangement:
    """`synthesise(spec, target, options)` gives these stages their values, or finds that there are none."""

    options: Options
    stages: tuple[Stage, ...]

    @property
    def opamps(self) -> int:
        return sum(len(stage.topology.amplifiers) for stage in self.stages)

    @property
    def parts(self) -> int:
        """Resistors and capacitors, counting a pair as one."""
        return sum(len(stage.topology.wiring) for stage in self.stages)

    @property
    def capacitors(self) -> int:
        return sum(kind_of(role) == "C" for stage in self.stages for role in stage.topology.wiring)


def arrangements(
    spec: Spec, target: Target, base: Options | None = None, for_noise: bool = False, any_zeros: bool = True
) -> list[Arrangement]:
    """Those that the spec leaves open, the fewest op-amps and then parts first. None for an LC filter.

    Each departs from `base`. With `for_noise` there are also those that move the gain forward. Without
    `any_zeros`, finite zeros keep the kind of stage that `base` gives them.
    """
    if spec.circuit.topology in PASSIVE_LC:
        return []
    found: dict[tuple, Arrangement] = {}
    for options in _candidates(spec, target, base or Options(), for_noise, any_zeros):
        with suppress(UnrealisableError):
            stages = Outline(spec, target, options).stages()[1]
            circuit = tuple((one.topology.key, one.section, round(one.gain, 6)) for one in stages)
            found.setdefault(circuit, Arrangement(options, tuple(stages)))
    return sorted(found.values(), key=lambda one: (one.opamps, one.parts))


def _candidates(spec: Spec, target: Target, base: Options, for_noise: bool, any_zeros: bool) -> Iterator[Options]:
    """The plainest first, since of options that give the same circuit the first is kept."""
    poles, automatic = target.transfer.poles, spec.circuit.topology == "auto"
    savings: list[dict] = [{}]
    if automatic and any(not pole.imag for pole in poles):
        savings += [{"three_pole": True}, {"unbuffered": True}]
        if sum(not pole.imag for pole in poles) > 1:
            savings.append({"three_pole": True, "unbuffered": True})
    kinds: list[dict] = [{}]
    if automatic and any(zero.imag for zero in target.transfer.zeros):
        kinds += [{"zeros": "fewest"}, {"zeros": "precise"}] if any_zeros else []
    elif automatic and target.band != "highpass":  # an inverting high-pass is never the better one
        kinds.append({"inverting": True})
    gains: list[dict] = [{}]
    if for_noise:
        gains.append({"gain_first": True})
        if (input_gain := _input_gain(spec, target)) >= _LEAST_INPUT_GAIN:
            gains.append({"gain_first": True, "input_gain": input_gain})
    for gain, kind, saving in product(gains, kinds, savings):
        yield replace(base, **saving, **kind, **gain)


def _input_gain(spec: Spec, target: Target) -> float:
    """All the gain that the op-amp has the speed for, but never so much that the input stage clips first."""
    fastest = spec.circuit.opamp.gbw / (_LOOP_GAIN_LEFT * target.extent[1])
    return min(target.gain, 10 ** (target.peak_db / 20), fastest)
