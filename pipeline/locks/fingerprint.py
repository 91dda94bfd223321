"""Digests of those parts of a spec that decide the design.

Locks hold them for years. Values at their defaults are left out, so a new field changes no fingerprint. Renaming a
field of the spec's model, or changing its default, would: the frozen locks in the tests guard against that.
"""

import json
from collections.abc import Collection, Mapping
from dataclasses import MISSING, fields, is_dataclass
from importlib import resources
from typing import Any

from ..folders.digests import digest
from ..spec import Spec, opamp_library
from ..spec.model import PASSIVE_LC, OpAmp, PartRules, Parts, StockItem

_OPAMP_LABELS = (
    "name",
    "source",
    "assumed",
    "channels",
    "packages",
    "maker",
    "sources",
    "macromodel",
    "supply_current",
)
_STOCK_LABELS = ("part_number", "price", "package", "tempco")
_FILE_NAMES = ("file",)  # a file counts by what it holds


def short_digest(data: Any) -> str:
    return digest(json.dumps(data, sort_keys=True))[:16]


def fingerprint(spec: Spec) -> str:
    circuit = spec.circuit
    stages = [
        _stated(stage, ignored=["opamp"]) | {"opamp": stage.opamp and _opamp(spec, stage.opamp, f"stages[{index}].")}
        for index, stage in enumerate(circuit.stages)
    ]
    always = {
        "response": _stated(spec.response),
        "circuit": _stated(circuit, ignored=["opamp", "stages"]),
        "opamp": None if circuit.topology in PASSIVE_LC else _opamp(spec, circuit.opamp),
        "stages": stages,
        "parts": {kind: _rules(spec.parts.rules(kind), kind) for kind in _part_kinds(spec)},
        "fixed": _plain(spec.parts.fixed),
        "requirements": _stated(spec.requirements),
    }
    if_stated = {"tolerances": spec.parts.tolerances, "outputs": spec.outputs}
    return short_digest(always | {name: _plain(value) for name, value in if_stated.items() if value})


def steering(spec: Spec) -> dict[str, str]:
    """A digest of each further thing that steers the parts.

    Counting a key in `fingerprint` that it once left out would stale every lock of a spec with that key. A lock is
    held only to those of these that it lists.
    """
    rules = {kind: spec.parts.rules(kind) for kind in _part_kinds(spec)}
    steers = {
        "noise_band": _plain(spec.analysis.noise_band) if _noise_band_steers(spec) else None,
        "stock": {kind: _stock_qualities(each.stock) for kind, each in rules.items()},
        # Without a stock list, the search prefers the values that are on sale in this size.
        "package": {kind: each.package for kind, each in rules.items() if not each.stock},
    }
    return {name: short_digest(value) for name, value in steers.items()}


def _part_kinds(spec: Spec) -> str:
    """The kinds of part that the circuit may have."""
    circuit = spec.circuit
    if circuit.topology not in PASSIVE_LC:
        return "RC"
    needs_zobel_network = circuit.load_inductance or any(output.load_inductance for output in spec.outputs)
    return "RCL" if needs_zobel_network else "LC"


def _noise_band_steers(spec: Spec) -> bool:
    limits = (each.noise for each in (spec.requirements, *(output.requirements for output in spec.outputs)))
    return spec.circuit.prefer == "noise" or any(limit and not (limit.start and limit.stop) for limit in limits)


def _stock_qualities(stock: tuple[StockItem, ...]) -> list[str]:
    return sorted({json.dumps(_stated(item, _STOCK_LABELS)) for item in stock})


def _stated(record: Any, ignored: Collection[str] = _FILE_NAMES, usual: Any = None) -> dict[str, Any]:
    """The fields that differ from those of `usual`, or from their defaults."""
    compared = (field for field in fields(record) if field.compare and field.name not in ignored)
    defaults = {field.name: getattr(usual, field.name) if usual else field.default for field in compared}
    return {
        name: _plain(getattr(record, name))
        for name, default in defaults.items()
        if default is MISSING or getattr(record, name) != default
    }


def _plain(value: Any) -> Any:
    if is_dataclass(value):
        return _stated(value)
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if isinstance(value, int | float | complex):
        # The last digits depend on how a value is spelt, and on the machine's maths library.
        return f"{value.real + 0.0:.10g},{value.imag + 0.0:.10g}"
    return value


def _rules(rules: PartRules, kind: str) -> dict[str, Any]:
    stock = sorted({json.dumps(_plain((item.value, (item.plain_choice or item).tolerance))) for item in rules.stock})
    return _stated(rules, ["stock", "tempco", "package"], Parts().rules(kind)) | {"stock": stock}


def _opamp(spec: Spec, model: OpAmp, within: str = "") -> dict[str, Any]:
    """A library part counts by its name and the spec's overrides, so that correcting the library stales no lock.

    A maker's model counts likewise by its text, since the figures measured from it vary with the simulator.
    """
    prefix = f"circuit.{within}opamp."
    written = {key.removeprefix(prefix) for key in spec.origin.places if key.startswith(prefix)}
    figures = (field.name for field in fields(model) if field.name not in _OPAMP_LABELS)
    overrides = {name: _plain(getattr(model, name)) for name in figures if name in written}
    if model.macromodel:
        return {"spice": model.macromodel.digest} | overrides
    known = _stated(model, [*_OPAMP_LABELS, *model.assumed])
    if first := _relabelled_figures(model, written):
        kept = {name: value for name, value in first.items() if name not in overrides}
        return kept | {name: value for name, value in known.items() if name in overrides}
    return {"part": model.name} | overrides if _is_library_part(model, model.name) else known


def _is_library_part(model: OpAmp, name: str) -> bool:
    listed = None if model.ideal else opamp_library().get(name)
    return listed is not None and model.source.startswith(listed.source)


def _relabelled_figures(model: OpAmp, written: Collection[str]) -> dict[str, Any] | None:
    """A part of the first library under the spec's own `name` or `source` counts by the figures that it had there.

    Locks hold those figures in their fingerprints, so first_library.json must never change.
    """
    if "part" not in written or "file" in written or not {"name", "source"}.intersection(written):
        return None
    first = json.loads(resources.files(__package__).joinpath("first_library.json").read_bytes())
    if model.name in first and _is_library_part(model, model.name):
        return None
    part = next((name for name in first if _is_library_part(model, name)), model.name)
    return first.get(part)
