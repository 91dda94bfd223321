"""R, C, L and K lines."""

import re
from itertools import combinations

from ....units import PART_UNITS, engineering
from ...model.netlist import NetlistCoupling, NetlistElement, NetlistPart, Remark
from ...problems import quoted
from .elements import Unreadable, VoltageSource
from .instance import Instance, malformed
from .lines import Statement, Words, fault
from .numbers import number

_STRAYS = {
    "rser": "series_resistance",
    "lser": "series_inductance",
    "cpar": "parallel_capacitance",
    "rpar": "parallel_resistance",
}
_VALUE_KEYS = {"R": ("ac", "r", "res", "resistance"), "C": ("c", "cap", "capacitance"), "L": ("l", "ind", "inductance")}
# Ratings, temperatures and starting conditions, none of which changes the nominal response.
_IGNORED_KEYS = re.compile("tc[12e]?|d?temp|ic|nois[ye]|tol|pwr|v|irms|ipk|mfg|pn|type|bv_max")
_BENDING_KEYS = ("q", "flux", "hc", "bs", "br")
_PSPICE_MODELS = ("res", "cap", "ind")  # their value multiplies the line's, while ngspice's is a default
_SMALLEST, _LARGEST = 1e-24, 1e24  # beyond these, products of values leave the range of a double
_MOST_WINDINGS = 32


def read_passive(statement: Statement, instance: Instance) -> list[NetlistElement]:
    kind, words, place = statement.head[0].upper(), instance.words(statement), statement.place
    if len(words.plain) < 2:
        raise malformed(statement, "NODE NODE VALUE")
    ref, nodes = instance.ref(statement.head), instance.nodes(words.plain[:2])
    if any(key in words.named for key in _BENDING_KEYS):
        return [Unreadable(ref, nodes, place, fault(place, f"{ref} is not linear.", "Give its small-signal value."))]
    for key in words.named:
        if key not in (*_STRAYS, *_VALUE_KEYS[kind], "m", "scale") and not _IGNORED_KEYS.fullmatch(key):
            message = f"{ref} has a setting {quoted(key)} that is not known."
            raise fault(place, message, "Remove it, or draw its effect as a part. Rser, Lser, Rpar and Cpar are read.")
    settings = {key: instance.value(text, statement) for key, text in words.named.items() if key in (*_STRAYS, "m")}
    value = _value(kind, words, statement, instance)
    for size in (value, *settings.values()):
        if size and not _SMALLEST <= size <= _LARGEST:
            message = f"{ref} has a value of {size:g}, which no part has."
            raise fault(place, message, f"Give a value between {_SMALLEST:g} and {_LARGEST:g}.")
    copies = settings.pop("m", 1.0)
    if not copies:
        raise fault(place, f"{ref} has m=0.", "Remove the part, or give the number that are in parallel.")
    strays = {_STRAYS[key]: _in_parallel(key[0].upper(), size, copies) for key, size in settings.items()}
    if value:
        return [NetlistPart(ref, nodes, place, kind, _in_parallel(kind, value, copies), **strays)]  # type: ignore[arg-type]
    instance.remarks.append(Remark(ref, f"Its value is 0, so it is {'left open' if kind == 'C' else 'a link'}.", place))
    if kind == "C":
        return []
    return [VoltageSource(ref, nodes, place, 0.0, series_resistance=strays.get("series_resistance", 0.0), link=True)]


def _in_parallel(kind: str, value: float, copies: float) -> float:
    return value * copies if kind == "C" else value / copies


def _value(kind: str, words: Words, statement: Statement, instance: Instance) -> float:
    written = [word for word in words.plain[2:] if word.lower() != "noiseless"]
    if "tc" in words.named and len(written) > 1 and number(written[-1]) is not None:
        written.pop()  # TC=first,second
    models = {word: model for word in written if (model := instance.definition.model(word))}
    named = [words.named[key] for key in _VALUE_KEYS[kind] if key in words.named]
    written = named[:1] or [word for word in written if word not in models]
    if len(written) > 1:
        raise _too_many_words(written, statement)
    value = instance.value(written[0], statement) if written else None
    for model in models.values():
        value = _with_model(value, kind, model, instance)
    if value is None:
        raise malformed(statement, "NODE NODE VALUE")
    if written:
        _query_prefix(kind, written[0], value, statement, instance)
    return value * instance.value(words.named.get("scale", "1"), statement)


def _too_many_words(written: list[str], statement: Statement) -> Exception:
    name = next((word for word in written if re.fullmatch(r"[^\W\d]\w{2,}", word)), None)
    if name and len(written) == 2:
        message = f"{statement.head} has {quoted(name)} beside its value, and there is no model of that name."
        return fault(statement.place, message, "Add its `.model` line, or leave only two nodes and a value.")
    message = f"{statement.head} has {quoted(' '.join(written))} where one value should be."
    remedy = (
        "Write it with no space or comma, as 4.7k, and put arithmetic in {}. Draw a potentiometer as two resistors."
    )
    return fault(statement.place, message, remedy)


def _with_model(value: float | None, kind: str, model: Statement, instance: Instance) -> float | None:
    words = instance.words(model)
    stated = next((instance.value(words.named[key], model) for key in _VALUE_KEYS[kind] if key in words.named), None)
    if value is None or stated is None:
        return stated if value is None else value
    return value * stated if words.plain and words.plain[0].lower() in _PSPICE_MODELS else value


def _query_prefix(kind: str, word: str, value: float, statement: Statement, instance: Instance) -> None:
    """Two spellings mean one thing on a schematic and another to SPICE."""
    if kind == "R" and re.fullmatch(r"[\d.]+M\d*(?i:Ω|ohms?)?", word):
        advice = "For megohms, write Meg."
    elif kind == "C" and re.fullmatch(r"[\d.]+F", word):
        advice = "For farads, leave out the F."
    else:
        return
    text = f"{word} is {engineering(value, PART_UNITS[kind])} to SPICE, and is read so. {advice}"
    instance.remarks.append(Remark(instance.ref(statement.head), text, statement.place, doubtful=True))


def read_coupling(statement: Statement, instance: Instance) -> list[NetlistElement]:
    """One coupling for each pair of the windings."""
    words, ref = instance.words(statement), instance.ref(statement.head)
    plain = words.plain + ([words.named["k"]] if "k" in words.named else [])
    if not 2 < len(plain) <= _MOST_WINDINGS + 1:
        raise malformed(statement, "L1 L2 COEFFICIENT")
    if any(number(word) is not None for word in plain[:-1]):
        raise fault(
            statement.place, f"{ref} has a core model, which is not linear.", "End the line at its coefficient."
        )
    coefficient = instance.value(plain[-1], statement)
    if abs(coefficient) > 1:
        raise fault(statement.place, f"{ref} has a coupling of {coefficient:g}.", "Give one between −1 and 1.")
    pairs = list(combinations(map(instance.ref, plain[:-1]), 2))
    instance.deck.budget.elements.spend(len(pairs) - 1, statement.place)
    return [
        NetlistCoupling(ref if len(pairs) == 1 else f"{ref}.{index}", (), statement.place, coils, coefficient)
        for index, coils in enumerate(pairs, 1)
    ]
