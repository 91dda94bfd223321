"""A ladder as a network analyser sees it."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..circuit.arrays import Array, decibels
from ..circuit.chain import Chain
from ..circuit.netlist import Netlist
from ..circuit.refine import maximum
from .nominal import Nominal


@dataclass(frozen=True)
class Scattering:
    frequency: Array
    references: tuple[float, float]  # ohms at each port: its termination, or the other's where it has none
    s11: Array
    s21: Array  # and s12
    s22: Array
    least_return_loss_db: float | None  # in the passband; None for a singly terminated ladder, which reflects by design


def scattering(nominal: Nominal) -> Scattering | None:
    """None for an active filter."""
    netlist = nominal.netlist
    if netlist.amplifiers:
        return None
    near, far = netlist.source or netlist.load, netlist.load if math.isfinite(netlist.load) else netlist.source
    turned = tuple(replace(block, inputs=block.outputs, outputs=block.inputs) for block in reversed(netlist.blocks))
    forward = Chain.of(Netlist(netlist.blocks, near, far), nominal.target.frequency)
    backward = Chain.of(Netlist(turned, far, near), nominal.target.frequency)

    def reflection(chain: Chain, frequency: Array) -> Array:
        impedance = chain.input_impedance(frequency)[0]
        return 1 - 2 * chain.netlist.source / (impedance + chain.netlist.source)

    least = None
    if (near, far) == (netlist.source, netlist.load):
        peaks = (
            maximum(lambda at: decibels(reflection(forward, at)), nominal.points(span)) for span in nominal.passband
        )
        least = -max(level for _, level in peaks)
    grid = nominal.grid
    through = 2 * np.sqrt(near / far) * forward.response(grid)[0]
    return Scattering(grid, (near, far), reflection(forward, grid), through, reflection(backward, grid), least)
