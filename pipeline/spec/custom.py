"""The prototype of family `custom`."""

from collections import Counter
from typing import Any

from ..units import listed
from .problems import Problems
from .schema import Section

PROTOTYPE_KEYS = ("poles", "denominator", "magnitude")
_ROOT_RANGE = (1e-4, 1e4)
_NEARLY_CONJUGATE = 0.01  # of the imaginary part: two such roots are one pair with a digit mistyped

Roots = tuple[complex, ...]


def custom_prototype(keys: Section, problems: Problems) -> tuple[Roots, Roots, tuple[float, ...]]:
    """Poles, zeros and coefficients. What is not given, or is wrong, is empty."""
    given = [name for name in PROTOTYPE_KEYS if name in keys]
    if len(given) != 1:
        message = f"Family custom takes exactly one of {listed(f'`{name}`' for name in PROTOTYPE_KEYS)}."
        problems.add(f"response.{given[-1] if given else 'family'}", message, "Give one of them.")
        return (), (), ()
    if given == ["poles"]:
        poles, zeros = _roots(keys, "poles", problems), _roots(keys, "zeros", problems)
        if poles and len(zeros) > len(poles):
            problems.add("response.zeros", "There are more zeros than poles.", "Remove some; conjugates count too.")
        return poles, zeros, ()
    if "zeros" in keys:
        problems.add("response.zeros", f"`zeros` cannot go with `{given[0]}`.", "Give `poles` instead.")
    return (), (), _coefficients(keys[given[0]], given[0], problems)


def _coefficients(values: list[Any] | None, name: str, problems: Problems) -> tuple[float, ...]:
    if not values or None in values:
        return ()
    if name == "denominator" and min(values) <= 0:
        message = "A coefficient is zero or negative, so the filter would be unstable."
        problems.add("response.denominator", message, "List a1…an of 1 + a1·s + … + an·sⁿ, all positive.")
    elif values[-1] <= 0:
        message = "The last coefficient must be greater than zero."
        problems.add("response.magnitude", message, "List b1…bn of 1 + b1·ω² + … + bn·ω²ⁿ.")
    return tuple(values)


def _roots(keys: Section, name: str, problems: Problems) -> Roots:
    written = keys.get(name) or []
    if any(entry is None or (isinstance(entry, list) and None in entry) for entry in written):
        return ()
    roots = [complex(*entry) if isinstance(entry, list) else entry for entry in written]
    for index, root in enumerate(roots):
        key = f"response.{name}[{index}]"
        if name == "poles" and root.real >= 0:
            problems.add(key, "This pole is not in the left half-plane.", "Give it a negative real part.")
        elif not _ROOT_RANGE[0] <= max(abs(root.real), abs(root.imag)) <= _ROOT_RANGE[1]:
            message = f"Its size is outside the limits of {_ROOT_RANGE[0]:g} to {_ROOT_RANGE[1]:g}."
            problems.add(key, message, "Give a low-pass prototype, scaled so that its cutoff is 1 rad/s.")
    missing = Counter(root.conjugate() for root in roots) - Counter(roots)
    for root in missing:
        if any(
            abs(root - other) < _NEARLY_CONJUGATE * abs(root.imag) for other in (each.conjugate() for each in missing)
        ):
            message = f"{root.conjugate():g} and another root are nearly, but not exactly, conjugate."
            problems.add(f"response.{name}", message, "Make them match, or list only one of the pair.")
            break
    return (*roots, *missing.elements())
