"""The frequencies at which a response is tabulated and plotted."""

import math

import numpy as np

from ..arrays import Array
from ..circuit.circuit import Circuit
from ..circuit.rational import Rational
from ..units import significant
from .criteria import Criteria

_REACH = 101  # a little over two decades, so that the grid holds a requirement's open end
_PAST_GBW, _PER_DECADE = 3, 50
_NEAR_THE_BAND, _POINTS_NEAR_THE_BAND = 1.25, 100  # tolerances move a narrow band by more than its width
# Lossless strays ring far above the filter more sharply than any real part. Verdicts see that; tables pass it by.
_FAR_ABOVE, _SPURIOUS_Q, _BESIDE_A_SPUR = 2, 100, 0.015


def table_grid(circuit: Circuit, criteria: Criteria, transfer: Rational) -> Array:
    """Two decades past the filter, over every requirement, and past the op-amps' GBW."""
    limits, (low, high) = criteria.requirements, criteria.extent
    bands = (*limits.passband, *limits.stopband, *filter(None, [limits.conformance]))
    ends = [end for band in bands if band.start or band.stop for end in band.span]
    ends += [_PAST_GBW * one.model.gbw for one in circuit.amplifiers if math.isfinite(one.model.gbw)]
    ends += [low / _REACH, high * _REACH]
    near = np.geomspace(low / _NEAR_THE_BAND, high * _NEAR_THE_BAND, _POINTS_NEAR_THE_BAND)
    grid = np.concatenate([transfer.landmarks(min(ends), max(ends), _PER_DECADE), near, ends])
    for pole in transfer.poles:
        if (at := pole.imag / math.tau) > _FAR_ABOVE * high and pole.imag > -2 * _SPURIOUS_Q * pole.real:
            grid = grid[(np.abs(grid / at - 1) > _BESIDE_A_SPUR) | np.isin(grid, ends)]
    return np.unique([significant(frequency, 7) for frequency in grid])
