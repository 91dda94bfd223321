"""The target's equations: the family, its prototype, the band transform, H(s) and the group delay.

Those of a curve and of responses in series are in `curve_derivation`.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from ..circuit.rational import pole_quality
from ..spec.model import TWO_EDGED
from ..synthesis.stage import Stage
from ..target.families import bessel_coefficients, epsilon
from ..target.modified import Modification
from ..target.sections import Section, split
from ..target.target import Target
from .equation import Equation, equation, literal, worked

# Each family's 1/|H|² − 1 for order n, and what its symbols are.
_LOSSES = {
    "butterworth": ("W**{twice}", ""),
    "linkwitz-riley": ("2*W**{n} + W**{twice}", ""),
    "chebyshev": ("eps**2*T{n}(W)**2", "T is the Chebyshev polynomial"),
    "inverse-chebyshev": ("eps_s**2/T{n}(1/W)**2", "T is the Chebyshev polynomial"),
    "elliptic": ("eps**2*R{n}(W)**2", "R is the elliptic rational function"),
    "legendre": ("eps**2*L{n}(W**2)", "L is Papoulis' polynomial"),
    "least-squares": ("eps**2*F{n}(W)**2", "F is the slope of the next Legendre polynomial, scaled to 1 at Ω = 1"),
    "chebyshev-u": ("eps**2*(U{n}(W)/U{n}(1))**2", "U is the Chebyshev polynomial of the second kind"),
    "legendre-p": ("eps**2*P{n}(W)**2", "P is the Legendre polynomial"),
    "uv": ("eps**2*({u}*W**3 - {v}*W)**2", ""),
}
_SCALED_KINDS = ("highpass", "bandpass")  # whose zeros at the origin are printed with the scale that gives gain 1
_TRANSFORMS = {
    "lowpass": "s/wc",
    "allpass": "s/wc",
    "highpass": "wc/s",
    "bandpass": "Q*(s/w0 + w0/s)",
    "bandstop": "1/(Q*(s/w0 + w0/s))",
}
_DELAY_TERM = r"\;\dfrac{-\sigma_k}{\sigma_k^2+(\omega-\omega_k)^2}"
_DELAY_BY_ROOTS = Equation(
    "tau(w) = -dphi/dw = the sum over poles, less the sum over zeros, of -sigma/(sigma**2 + (w - w_k)**2)",
    (
        r"\tau(\omega)=-\dfrac{d\varphi}{d\omega}",
        rf"=\sum_\text{{poles}}{_DELAY_TERM}",
        rf"-\sum_\text{{zeros}}{_DELAY_TERM}",
    ),
)


@dataclass(frozen=True)
class Root:
    """A real root or a conjugate pair, as a table lists it."""

    kind: str  # "Pole" or "Zero"
    place: complex
    count: int

    @property
    def name(self) -> str:
        return self.kind + (" pair" if self.place.imag else "") + (f" ×{self.count}" if self.count > 1 else "")

    @property
    def frequency(self) -> float:
        return abs(self.place) / math.tau

    @property
    def time_constant(self) -> float | None:
        return 1 / abs(self.place) if self.place and not self.place.imag else None

    @property
    def q(self) -> float | None:
        return abs(pole_quality(self.place)) if self.place.imag and _off_axis(self.place) else None


def listed_roots(poles: Iterable[complex], zeros: Iterable[complex]) -> list[Root]:
    return [
        Root(kind, place, count)
        for kind, roots in (("Pole", poles), ("Zero", zeros))
        for place, count in Counter(upper_roots(roots)).items()
    ]


def family_definition(target: Target) -> list[Equation]:
    """In the family's own normalisation. Empty for one that is given by its roots alone."""
    response, order = target.response, len(target.prototype.transfer.poles)
    if response.family == "bessel":
        terms = [f"{one}*p**{power}" for power, one in enumerate(bessel_coefficients(order))]
        polynomial = " + ".join(reversed(terms)).removeprefix("1*").replace("**1 ", " ").replace("*p**0", "")
        return [equation("B(p)", polynomial, remark="its roots are the poles for a delay of 1 s")]
    if response.family not in _LOSSES:
        return []
    loss, remark = _LOSSES[response.family]
    u = response.u or 1.0
    formula = loss.format(
        n=order, twice=2 * order, u=literal(u), v=literal(u - 1 if response.v is None else response.v)
    )
    found = [equation("M(W)**2", f"1/(1 + {formula})", remark=remark)]
    if target.family.has_ripple:
        found.append(_ripple_factor("eps", response.ripple))
    if response.family == "inverse-chebyshev":
        found.append(_ripple_factor("eps_s", response.attenuation))
    return found


def _ripple_factor(name: str, decibels: float | None) -> Equation:
    steps = [f"sqrt(10**({literal(decibels)}/10) - 1)"] if decibels else []
    return equation(name, *steps, result=(epsilon(decibels), ""))


def modification_equations(change: Modification) -> list[Equation]:
    """The map from the ordinary form's roots to the modified form's, and the frequencies that it moves."""
    factors, moved = ["r**2"], []
    if change.to_dc:
        moved.append(equation("a", result=(change.to_dc, "")))
        factors = ["((r**2 + a**2)/(1 - a**2))"]
    if math.isfinite(change.to_infinity):
        moved.append(equation("b", result=(change.to_infinity, "")))
        factors.append("((b**2 - 1)/(b**2 + r**2))")
    return [equation("p**2", "*".join(factors)), *moved]


def prototype_equation(target: Target) -> Equation:
    sections = split(target.prototype.transfer, wide=True)
    halves = ([_product(_prototype_factor, roots) for roots in (one.zeros, one.poles)] for one in sections)
    return equation("H_p(p)", "*".join(f"({above}/({below}))" for above, below in halves))


def transform_equations(target: Target) -> list[Equation]:
    two_edged, response = target.band in TWO_EDGED, target.response
    omega, frequency = ("w0", "f0") if two_edged else ("wc", "fc")
    found = [equation("p", _TRANSFORMS[target.band])]
    if response.delay:
        found.append(worked(omega, f"{1 + (target.band == 'allpass')}/tau", {"tau": response.delay}, "rad/s"))
    else:
        sides = f"2*pi*{frequency}", f"2*pi*{literal(target.frequency, 6)}"
        found.append(equation(omega, *sides, result=(math.tau * target.frequency, "rad/s"), prefixed=True))
    if two_edged:
        found.append(worked("Q", "f0/(f2 - f1)", dict(zip(("f0", "f1", "f2"), (target.frequency, *target.edges)))))
    return found


def target_equation(target: Target, stages: Sequence[Stage]) -> Equation:
    """One factor a stage where the stages are the target's sections, each with gain 1 at its own reference."""
    sections = [stage.section for stage in stages if stage.section.order]
    if not _is_cut_into(target, sections):
        sections = split(target.transfer, wide=False)
    constant = target.transfer.gain / math.prod(one.shape.gain for one in sections if one.kind in _SCALED_KINDS)
    factors = [literal(constant)] * (literal(constant) != "1.0") + [_section(one) for one in sections]
    return equation("H(s)", "*".join(factors), prefixed=True)


def delay_equations(target: Target) -> list[Equation]:
    """In general, and for the target at DC or at its own frequency."""
    reference = target.reference_frequency
    if reference is None:  # a high-pass
        left, omega = "tau(wc)", math.tau * target.frequency
    else:
        left, omega = "tau(w0)" if reference else "tau(0)", math.tau * reference
    terms = []
    for sign, roots in ((1, target.transfer.poles), (-1, target.transfer.zeros)):
        for root in filter(_off_axis, roots):
            size, offset = literal(abs(root.real)), abs(omega - root.imag)
            fraction = f"{size}/({size}**2 + {literal(offset)}**2)" if offset else f"1/{size}"
            terms.append(("+" if sign * root.real < 0 else "-", fraction))
    total = " ".join(f"{sign} {f'{n}*' * (n > 1)}({fraction})" for (sign, fraction), n in Counter(terms).items())
    delay = float(target.transfer.group_delay(omega / math.tau))
    remark = target.reference_name if reference and not target.response.is_family else ""
    return [
        _DELAY_BY_ROOTS,
        equation(left, total.removeprefix("+ "), result=(delay, "s"), prefixed=True, remark=remark),
    ]


def _is_cut_into(target: Target, sections: list[Section]) -> bool:
    """A stage may spread its poles, or add a pole that another stage's zero cancels."""
    poles = Counter(pole for one in sections for pole in one.poles)
    zeros = Counter(zero for one in sections for zero in one.zeros)
    return (poles, zeros) == (Counter(target.transfer.poles), Counter(target.transfer.zeros))


def _off_axis(root: complex) -> bool:
    return abs(root.real) > 1e-9 * abs(root)


def upper_roots(roots: Iterable[complex]) -> list[complex]:
    return sorted(
        (complex(root) for root in roots if root.imag >= 0), key=lambda root: (float(f"{abs(root):.6g}"), root.real)
    )


def _prototype_factor(root: complex) -> str:
    """In the form that tables of filter coefficients use."""
    linear = -(2 if root.imag else 1) * (1 / root).real
    terms = [f"{literal(linear, 6)}*p"] * _off_axis(root) + [f"{literal(abs(root) ** -2, 6)}*p**2"] * bool(root.imag)
    return f"(1 + {' + '.join(terms)})".replace(" 1.0*", " ")


def root_factor(root: complex) -> str:
    """With the root's frequency and 1/Q in plain sight."""
    sign, ratio = "+" if root.real < 0 else "-", f"s/{literal(abs(root), 6)}"
    if not root.imag:
        return f"(1 {sign} {ratio})" if root else "s"
    damping = f" {sign} {literal(2 * abs(root.real / root))}*({ratio})" if _off_axis(root) else ""
    return f"(1{damping} + ({ratio})**2)".replace(" 1.0*", " ")


def _product(factor: Callable[[complex], str], roots: Iterable[complex]) -> str:
    return "*".join(map(factor, upper_roots(roots))) or "1"


def _section(section: Section) -> str:
    above, count = _product(root_factor, section.zeros), len(section.zeros)
    if section.kind == "highpass":
        above = f"(s/{literal(section.shape.gain ** (-1 / count), 6)})" + f"**{count}" * (count > 1)
    elif section.kind == "bandpass":
        above = f"{literal(section.shape.gain * section.omega)}*(s/{literal(section.omega, 6)})"
    return f"({above}/({_product(root_factor, section.poles)}))"
