"""The spec of one output among several, and the way back from its keys to those that are written."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields, replace
from typing import Any

from ...errors import UnrealisableError
from ...spec.model import NamedOutput, Requirements, Spec
from ..trial import USUAL_YIELD

_AT_THE_INPUT = ("input_impedance", "return_loss", "vswr")
_TERMINATIONS = ("source", "load", "load_capacitance", "load_inductance")
_FIELDS_BY_KEY = {"yield": "min_yield"}
_UNSTATED = Requirements()


def output_spec(spec: Spec, output: NamedOutput) -> Spec:
    """As if this were the only one."""
    circuit = replace(
        spec.circuit, load=output.load, load_capacitance=output.load_capacitance, load_inductance=output.load_inductance
    )
    requirements = _requirements(spec, output)
    return replace(spec, response=output.response, circuit=circuit, requirements=requirements, outputs=())


def with_output_changed(whole: Spec, output: str, own: Spec) -> Spec:
    """`whole` with what that output's `own` spec says. Its parts and its circuit are those of every output."""
    ends = {name: getattr(whole.circuit, name) for name in _TERMINATIONS}
    outputs = tuple(replace(one, response=own.response) if one.name == output else one for one in whole.outputs)
    return replace(whole, parts=own.parts, circuit=replace(own.circuit, **ends), outputs=outputs)


def with_circuit(spec: Spec, **changes: Any) -> Spec:
    return replace(spec, circuit=replace(spec.circuit, **changes))


def with_requirements(spec: Spec, **changes: Any) -> Spec:
    return replace(spec, requirements=replace(spec.requirements, **changes))


def for_planning(spec: Spec, output: NamedOutput, source: float) -> Spec:
    """The output's spec behind `source`, without what only the whole circuit can meet."""
    own = with_circuit(output_spec(spec, output), source=source, source_tolerance=0.0)
    own = with_requirements(own, input_impedance=None)
    if own.requirements != _UNSTATED:
        own = with_requirements(own, min_yield=_yield_to_aim_at(spec, output))
    if not source:
        own = with_requirements(own, insertion_loss=None, return_loss=None, vswr=None, input_power=None)
    return own


def _yield_to_aim_at(spec: Spec, output: NamedOutput) -> float | None:
    """A board must be good at every output, so each needs a higher yield than the whole."""
    joint, own = spec.requirements.min_yield, output.requirements.min_yield
    judged = sum(replace(_requirements(spec, one), min_yield=None) != _UNSTATED for one in spec.outputs)
    if joint is None and (own is not None or judged < 2):
        return own
    share = (USUAL_YIELD if joint is None else joint) ** (1 / max(judged, 1))
    return max(share, own or 0)


def judged_once(spec: Spec) -> list[str]:
    """Requirements on the input over a stated band, which are the same whichever output is looked at."""
    bands = {name: getattr(spec.requirements, name) for name in _AT_THE_INPUT}
    shared = [name for name, band in bands.items() if band and (band.start or band.stop)]
    return [name for name in shared if not any(getattr(output.requirements, name) for output in spec.outputs)]


def _requirements(spec: Spec, output: NamedOutput) -> Requirements:
    """Its own, and those of the whole spec that it does not state."""
    own = {one.name: getattr(output.requirements, one.name) for one in fields(Requirements)}
    stated: dict[str, Any] = {name: value for name, value in own.items() if value != getattr(_UNSTATED, name)}
    if "input_level" in stated:  # the power is the same requirement in other units
        stated["input_power"] = own["input_power"]
    if output is not spec.outputs[0]:
        stated.update(dict.fromkeys(judged_once(spec)))
    return replace(spec.requirements, **stated)


def written_key(spec: Spec, output: NamedOutput, key: str) -> str:
    """Where a key of one output's spec stands in the file."""
    section, _, rest = key.partition("[")[0].partition(".")
    if key.startswith("circuit.load") and f"outputs.{output.name}.load" in spec.origin.places:
        return f"outputs.{output.name}.load"
    if section == "requirements":
        name = _FIELDS_BY_KEY.get(rest, rest.partition(".")[0])
        inherited = getattr(spec.requirements, name, None) and not getattr(output.requirements, name, None)
        return key if inherited or not rest else f"outputs.{output.name}.{key}"
    return f"outputs.{output.name}.{key}" if section == "response" else key


@contextmanager
def refusals_of(spec: Spec, output: NamedOutput) -> Iterator[None]:
    """A refusal within comes out with its output named."""
    try:
        yield
    except UnrealisableError as error:
        raise UnrealisableError(
            replace(one, key=written_key(spec, output, one.key), message=f"Output `{output.name}`: {one.message}")
            for one in error.problems
        ) from None
