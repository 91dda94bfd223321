"""Noise at the output, from each resistor and op-amp."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..arrays import DB_PER_NEPER, Array, squared
from ..circuit.nodal import NodalSolution
from ..parts.part import Primitive
from ..units import significant
from .criteria import Span
from .nominal import Nominal

KELVIN = 300.15  # 27 °C, as in SPICE
FOUR_KT = 4 * 1.380649e-23 * KELVIN


@dataclass(frozen=True)
class Contributor:
    name: str  # a designator, "source", "load", or an op-amp's with "voltage" or "current"
    rms: float
    share: float  # of the noise power
    density: Array


@dataclass(frozen=True)
class Noise:
    band: Span
    frequency: Array
    output_density: Array  # V/√Hz
    input_density: Array  # the same, divided by the gain at each frequency
    output_rms: float
    input_rms: float  # divided by the gain at the reference frequency
    contributors: tuple[Contributor, ...]  # largest first


def noise_band(nominal: Nominal) -> Span:
    """Unless the spec has one, the band over which the circuit works, in round numbers and a decade further down."""
    required = nominal.criteria.requirements.noise
    if required and required.start and required.stop and not nominal.criteria.settings.noise_band:
        return required.span
    low, high = nominal.band
    return nominal.criteria.settings.noise_band or (
        10.0 ** math.floor(math.log10(low / 10) + 1e-6),
        significant(high, 1),
    )


def compute_noise(nominal: Nominal, band: Span) -> Noise:
    frequency = nominal.transfer.landmarks(*band, per_decade=40, per_root=41)
    solution = nominal.solution(frequency)
    powers = _power_densities(solution)
    squares = {name: float(integral(power, frequency)) for name, power in powers.items()}
    total, density = sum(squares.values()), np.sqrt(sum(powers.values(), np.zeros(len(frequency))))
    contributors = (
        Contributor(name, math.sqrt(square), square / total, np.sqrt(powers[name]))
        for name, square in sorted(squares.items(), key=lambda item: -significant(item[1], 6))
        if square > 1e-12 * total
    )
    return Noise(
        band=band,
        frequency=frequency,
        output_density=density,
        input_density=density / (np.abs(solution.gain) + 1e-30),
        output_rms=math.sqrt(total),
        input_rms=math.sqrt(total) / math.exp(nominal.reference_db / DB_PER_NEPER),
        contributors=tuple(contributors),
    )


def total_density(solution: NodalSolution) -> Array:
    """V²/Hz at the output."""
    return sum((power for _, power in _sources(solution)), np.zeros(solution.s.shape))


def _power_densities(solution: NodalSolution) -> dict[str, Array]:
    powers: dict[str, Array] = {}
    for name, power in _sources(solution):
        powers[name] = powers.get(name, 0) + power
    return powers


def _sources(solution: NodalSolution) -> Iterator[tuple[str, Array]]:
    """Each source of noise by the name of its contributor, with its V²/Hz at the output."""
    circuit, values = solution.circuit, solution.values

    def thermal(name: str, primitives: list[Primitive]) -> Iterator[tuple[str, Array]]:
        for resistor in (one for one in primitives if one.kind == "R"):
            yield name, FOUR_KT / resistor.value * squared(solution.from_current(resistor.nodes))

    for part in circuit.parts:
        yield from thermal(part.ref, part.primitives(values.get(part.ref)))
    period = math.tau / solution.s.imag
    for amplifier in circuit.amplifiers:
        ref, model = amplifier.ref, amplifier.model
        density = model.voltage_noise**2 * (1 + model.noise_corner * period)
        yield f"{ref} voltage", density * squared(solution.from_series_voltage(ref))
        for node in (amplifier.plus, amplifier.minus) if model.current_noise else ():
            yield f"{ref} current", model.current_noise**2 * squared(solution.from_current((node,)))
    if circuit.source.resistance:
        yield "source", FOUR_KT * solution.source_resistance * squared(solution.from_source())
    yield from thermal("load", [one for output in circuit.outputs for one in output.primitives()])


def integral(power: Array, frequency: Array) -> Array:
    """Along the last axis. It is taken as a power law between points, which is exact on the slopes."""
    area = power * frequency + 1e-300
    growth = np.diff(np.log(area))
    mean = np.where(np.abs(growth) > 1e-6, np.diff(area) / np.where(growth == 0, 1, growth), area[..., 1:])
    return (mean * np.diff(np.log(frequency))).sum(axis=-1)
