"""A maker's model file → the definitions that one subcircuit needs, with nothing that could command the simulator."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path

from ...units import listed
from ..files import beside
from ..problems import quoted, refused, suggestion

_ENCRYPTED = re.compile(r"^\s*(\$CDNENC|\.prot|<Binary File>|\* LTspice Encrypted)", re.IGNORECASE | re.MULTILINE)
_INLINE_COMMENT = re.compile(r";.*|\s\$\s.*")
_INCLUDES = (".include", ".inc", ".lib")
_PARAMETERS = (".param", ".func")
_DEEPEST_INCLUDE = 5
_MOST_NAMES_SHOWN = 8
WORD = re.compile(r"[^\s(){}=,']+")


@dataclass
class Subcircuit:
    name: str
    pins: tuple[str, ...]
    statements: list[str]  # from .subckt to .ends


@dataclass
class ModelFile:
    """Definitions are kept by their names in lower case. A statement is one line, without comments."""

    path: Path
    subcircuits: dict[str, Subcircuit] = field(default_factory=dict)
    models: dict[str, str] = field(default_factory=dict)
    parameters: list[str] = field(default_factory=list)
    passed_over: list[str] = field(default_factory=list)
    loose_elements: int = 0  # outside every subcircuit

    @property
    def outermost(self) -> list[Subcircuit]:
        """The subcircuits that no other one uses."""
        used = {name for each in self.subcircuits.values() for name in _instances(each.statements)}
        return [each for name, each in self.subcircuits.items() if name not in used]

    def choose(self, name: str | None) -> Subcircuit:
        """The subcircuit called `name`, or else the only candidate. Raises SpecError."""
        names = [each.name for each in self.outermost or self.subcircuits.values()]
        if not names:
            raise refused(f"{quoted(self.path.name)} holds no `.subckt`.", "Name the maker's PSpice or SPICE model.")
        if name is not None and name.lower() not in self.subcircuits:
            message = f"{quoted(self.path.name)} holds no subcircuit {quoted(name)}."
            raise refused(message, suggestion(name, names if len(names) <= _MOST_NAMES_SHOWN else _likest(name, names)))
        if name is None and len(names) > 1:
            shown = listed(names, "or", _MOST_NAMES_SHOWN)
            message = f"{quoted(self.path.name)} holds {len(names)} subcircuits."
            raise refused(message, f"Choose one with `subcircuit`, such as {shown}.")
        return self.subcircuits[(name or names[0]).lower()]

    def definitions(self, wanted: Subcircuit) -> list[str]:
        """The statements of `wanted` and of all that it uses. A library's other parts may not suit ngspice."""
        needed = [wanted]
        for subcircuit in needed:
            for name in _instances(subcircuit.statements):
                if name in self.subcircuits and self.subcircuits[name] not in needed:
                    needed.append(self.subcircuits[name])
        statements = [statement for subcircuit in needed for statement in subcircuit.statements]
        words = {word.lower() for statement in statements for word in WORD.findall(statement)}
        models = [statement for name, statement in self.models.items() if name in words]
        return [*self.parameters, *models, *statements]


def read_model_file(path: Path, read_text: Callable[[Path], str]) -> ModelFile:
    """Raises SpecError."""
    file = ModelFile(path)
    depth = 0
    for statement in _statements(path, read_text, file.passed_over, 0):
        first, *rest = WORD.findall(statement) or [""]
        keyword = first.lower()
        if keyword == ".subckt" and rest:
            if not depth:
                current = Subcircuit(rest[0], _pins(statement), [])
                file.subcircuits.setdefault(rest[0].lower(), current)
            depth += 1
        if keyword.startswith(".") and keyword not in (".subckt", ".ends", ".model", *_PARAMETERS):
            if keyword not in (".end", ".endl"):
                file.passed_over.append(keyword)
        elif depth:
            current.statements.append(statement)
            if keyword == ".ends":
                depth -= 1
        elif keyword == ".model" and rest:
            file.models[rest[0].lower()] = statement
        elif keyword in _PARAMETERS:
            file.parameters.append(statement)
        else:
            file.loose_elements += 1
    if depth:
        message = f"The subcircuit {quoted(current.name)} has no `.ends`, so {quoted(path.name)} is cut short."
        raise refused(message, "Fetch the model again.")
    return file


def _statements(path: Path, read_text: Callable[[Path], str], passed_over: list[str], depth: int) -> Iterator[str]:
    text = read_text(path)
    if _ENCRYPTED.search(text):
        remedy = "Use the maker's unencrypted model, or state the op-amp's figures: {gbw: 10 MHz}."
        raise refused(f"{quoted(path.name)} is encrypted for another simulator.", remedy)
    in_control = False
    for statement in _joined_lines(text):
        keyword, _, argument = statement.partition(" ")
        keyword = keyword.lower()
        if in_control or keyword.startswith(".control"):
            if not in_control:
                passed_over.append("a .control block, which is never run")
            in_control = not keyword.startswith(".endc")
        elif keyword in _INCLUDES:
            included = beside(str(path), argument.strip("\"'"))
            if depth < _DEEPEST_INCLUDE and _is_file(included):
                yield from _statements(included, read_text, passed_over, depth + 1)
            else:
                passed_over.append(f"{keyword} {quoted(argument)}, which is not a file beside it")
        else:
            yield statement


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:  # a name that is too long, say
        return False


def _joined_lines(text: str) -> list[str]:
    """Comments must go: ngspice runs one that begins with *# as a command."""
    statements: list[str] = []
    for written in text.replace("µ", "u").replace("μ", "u").splitlines():
        line = " ".join(_INLINE_COMMENT.sub("", written).split())
        if line.startswith("+") and statements:
            statements[-1] += f" {line[1:].strip()}"
        elif re.match(r"\.?[A-Za-z]", line):
            statements.append(line)
    return statements


def _pins(statement: str) -> tuple[str, ...]:
    before_parameters = re.split(r"\s(?:params:|optional:|\w+\s*=)", statement, flags=re.IGNORECASE)[0]
    return tuple(WORD.findall(before_parameters)[2:])


def _instances(statements: list[str]) -> list[str]:
    """The names of the subcircuits that X elements use. Each is the last word before any parameters."""
    return [pins[-1].lower() for each in statements if each[0] in "Xx" and (pins := _pins(f".subckt {each}"))]


def _likest(name: str, names: list[str]) -> list[str]:
    return get_close_matches(name.upper(), [each.upper() for each in names], _MOST_NAMES_SHOWN, cutoff=0)
