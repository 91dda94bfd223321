"""A band-pass of coupled resonators: which form, and which coil."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from ...arrays import decibels
from ...errors import UnrealisableError, refusal
from ...parts.catalogue import catalogue
from ...spec.model import Requirements, Spec
from ...target.target import BAND_NAMES, Target
from ...units import engineering, listed
from ..pins import pinned_roles
from ..stage import Stage
from ..topology import second_arm
from .absorption import narrow_band_gain
from .coil_choice import awkwardness, coils_to_try
from .coupled_formulas import coil_roles, coupled_branches, coupled_worksheet
from .coupled_refinement import refined
from .ladder import lc_stage
from .limits import Limits
from .network import Network
from .peak import least_mismatch, relative_peak
from .prototype import doubly_terminated
from .refusals import CRYSTAL_ADVICE, value_problem

_COILS_REFINED = 4  # of each form, before it is given up
_SERIES_HANDICAP = 0.5  # in `awkwardness`; tanks have one end grounded, and so are easier to screen and to tune
_STEPPED_HANDICAP = 5.0
_WORTH_A_MASK = 3.0  # the awkwardness that the other form may add, if only its skirts meet the mask
# With more, the output off the band is lost in the rounding of two lines that float on their capacitors.
_MOST_BALANCED_RESONATORS = 3
_MOST_LOSS_DB = 20.0


@dataclass(frozen=True)
class _Draft:
    """One form with one coil, by the narrow-band formulas."""

    network: Network
    values: dict[str, float]
    awkwardness: float


def synthesise_coupled(spec: Spec, target: Target) -> tuple[Target, Stage]:
    """The target comes back with the gain of a matched filter."""
    _check_possible(spec, target)
    circuit, peak = spec.circuit, relative_peak(target)
    g = _prototype_values(target, peak)
    target = target.with_gain(narrow_band_gain(circuit, target) * math.sqrt(circuit.load / circuit.source) / (2 * peak))
    # `first` is the position of the first branch, which is the matching capacitor.
    positions = [position for position in ("shunt", "series") if position != circuit.first]
    forms = [drafts for position in positions if (drafts := _drafts(spec, target, g, position))]
    forms.sort(key=lambda drafts: drafts[0].awkwardness)
    if forms:
        _check_loss(forms[0][0], target)
    best: tuple[_Draft, Stage] | None = None
    for drafts in forms:
        found = next(_stages(spec, target, drafts), None)
        if found and (best is None or _skirts_decide(best[0], found[0], target)):
            best = found
        if best and _mask_shortfall(best[0], target) == 0:
            break
    if best is None:
        raise _no_values(spec, target, forms)
    return target, best[1]


def _check_possible(spec: Spec, target: Target) -> None:
    if target.band != "bandpass":
        message = f"Coupled resonators make a band-pass, and this is a {BAND_NAMES[target.band]}."
        raise refusal("circuit.topology", message, "Use topology `ladder`.")
    if target.prototype.transfer.zeros:
        remedy = "Use an all-pole family such as `chebyshev` or `butterworth`, or topology `ladder`."
        raise refusal("response.family", "Coupled resonators cannot make this response's nulls.", remedy)
    if spec.circuit.differential and target.order > 2 * _MOST_BALANCED_RESONATORS:
        message = f"A balanced filter of more than {_MOST_BALANCED_RESONATORS} coupled resonators cannot be analysed."
        raise refusal("circuit.differential", message, "Build it single-ended between baluns, or lower the order.")
    if not spec.circuit.source or math.isinf(spec.circuit.load):
        raise refusal(
            "circuit.load" if spec.circuit.source else "circuit.source",
            "Coupled resonators are matched to a resistance at each end.",
            "Set both `circuit.source` and `circuit.load`, for example to 50 Ω. They may differ.",
        )


def _prototype_values(target: Target, peak: float) -> list[float]:
    """g0 … gn+1 of the ladder that passes all the power at its peak. The matching makes up any ratio of its ends."""
    ratio = least_mismatch(peak)
    for load in (ratio, 1 / ratio):
        for elements in doubly_terminated(target.prototype.transfer, peak, load):
            ends_in_series = len(elements) % 2
            return [1.0, *(value for (value,) in elements), 1 / load if ends_in_series else load]
    raise refusal("response", "This response would need a negative coupling.", "Use a standard family.")


def _drafts(spec: Spec, target: Target, g: list[float], position: str) -> list[_Draft]:
    """The coils that the narrow-band formulas accept in this form, the most practical first."""
    network = Network(spec, coupled_branches(g, position), target.frequency)
    roles, pins = coil_roles(network.branches), pinned_roles(spec, 1)
    pinned = {role: pins[arm] for role in roles for arm in (role, second_arm(role)) if arm in pins}
    drafts = []
    for coil in list(pinned.values())[:1] or coils_to_try(spec, target):
        for coils, handicap in _coil_sets(spec, roles, coil, may_step=not pinned):
            sheet = coupled_worksheet(network.branches, coils | pinned, spec.circuit, target)
            values = {role: sheet.symbols[role] for role in network.kinds} if sheet else {}
            if values and min(values.values()) > 0:
                handicap += _SERIES_HANDICAP if position == "series" else 0.0
                drafts.append(_Draft(network, values, awkwardness(network, values, pins, target) + handicap))
    return sorted(drafts, key=lambda draft: draft.awkwardness)


def _coil_sets(spec: Spec, roles: list[str], first: float, may_step: bool) -> Iterator[tuple[dict[str, float], float]]:
    """One value for all, and its handicap. A wide band between unlike ends may need coils that step between them."""
    yield dict.fromkeys(roles, first), 0.0
    circuit, entry = spec.circuit, catalogue("L", spec.parts.inductors)
    if may_step and circuit.source != circuit.load and len(roles) > 1:
        stepped = np.geomspace(first, first * circuit.load / circuit.source, len(roles))
        yield dict(zip(roles, entry.nearest_single(stepped).tolist())), _STEPPED_HANDICAP


def _stages(spec: Spec, target: Target, drafts: list[_Draft]) -> Iterator[tuple[_Draft, Stage]]:
    """Those of the first few drafts that can be refined into parts which exist."""
    for draft in islice(drafts, _COILS_REFINED):
        if values := refined(draft.network, draft.values, target):
            stage = _stage(spec, target, replace(draft, values=values))
            if value_problem(spec, target, stage) is None:
                yield replace(draft, values=values), stage


def _stage(spec: Spec, target: Target, draft: _Draft) -> Stage:
    branches = list(draft.network.branches)
    form = "Top-coupled tanks" if branches[0].position == "series" else "Series resonators with shunt coupling"
    coil = listed(dict.fromkeys(engineering(draft.values[role], "H") for role in coil_roles(branches)))
    reason = f"The spec asks for coupled resonators. {form}, on coils of {coil}, suit this band and these parts."
    return lc_stage(spec, target, branches, draft.values, reason)


def _mask_shortfall(draft: _Draft, target: Target) -> float:
    """dB by which the stopbands are missed."""
    spec = draft.network.spec
    mask = Requirements(passband=spec.requirements.passband, stopband=spec.requirements.stopband)
    if not mask.stopband:
        return 0.0
    limits = Limits(replace(spec, requirements=mask), target)
    ports = draft.network.ports(draft.network.row(draft.values), limits.frequency)
    return max(0.0, -float(limits.margins(limits.readings(ports))[0, len(mask.passband) :].min()))


def _skirts_decide(usual: _Draft, other: _Draft, target: Target) -> bool:
    """Top coupling is steeper below the band, and the series form above it."""
    practical = other.awkwardness < usual.awkwardness + _WORTH_A_MASK
    return practical and _mask_shortfall(other, target) < _mask_shortfall(usual, target)


def _check_loss(draft: _Draft, target: Target) -> None:
    network, centre = draft.network, np.array([target.frequency])
    without_strays = replace(network, stray_share=0.0)
    row = network.row(draft.values)
    lossless, lossy = (replace(without_strays, lossy=lossy).ports(row, centre).gain.item() for lossy in (False, True))
    loss = float(decibels(lossless / lossy))
    coil = coil_roles(network.branches)[0]
    coil_bandwidth = network.strays(coil, draft.values[coil]).loss / math.tau
    bandwidth = target.edges[-1] - target.edges[0]
    if loss > _MOST_LOSS_DB or coil_bandwidth > bandwidth:
        message = f"With parts of this Q, a band of {engineering(bandwidth, 'Hz', 3)} would lose {loss:.0f} dB."
        if coil_bandwidth:
            message += f" One resonator alone is {engineering(coil_bandwidth, 'Hz', 3)} wide."
        raise refusal("parts.inductors.q" if coil_bandwidth else "parts.capacitors.q", message, CRYSTAL_ADVICE)


def _no_values(spec: Spec, target: Target, forms: list[list[_Draft]]) -> UnrealisableError:
    if forms and (problem := value_problem(spec, target, _stage(spec, target, forms[0][0]))):
        return problem
    pinned = list(spec.parts.fixed)
    coils = "the pinned coil or capacitors" if pinned else "the coils that are allowed"
    share = 100 / (target.response.q or 1.0)
    return refusal(
        f"parts.fixed.{pinned[0]}" if pinned else "circuit.topology",
        f"No capacitors give this response, {share:.3g}% wide, with {coils}, these terminations and these strays.",
        "For a wide band use topology `ladder`. Otherwise allow other coils, or lessen the strays.",
    )
