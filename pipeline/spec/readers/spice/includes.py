"""A netlist's file and those that it includes → one list of statements."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from ....errors import SpecError
from ...files import MAX_DATA_BYTES, Files, beside
from ...model.netlist import Place, Remark
from ...problems import quoted
from .limits import MAX_INCLUDE_DEPTH, Budget, past_limit
from .lines import Statement, fault, statements
from .title import is_title

_INCLUDES = (".include", ".inc", ".incl", ".lib")
_ARGUMENT = re.compile(r""""([^"]*)"|'([^']*)'|(\S+)""")
_ENDINGS_OF_LIBRARIES = (".lib", ".sub", ".mod", ".als", "_spice.sp")  # these hold models and aliases, not parts
_LONGEST_PATH = 4096
_DRAWINGS = {  # by how such a file starts
    r"Version 4[\d.]*\s+SHEET": ("an LTspice drawing", "In LTspice, choose View > SPICE Netlist, and save that."),
    r"\((kicad_sch|export|kicad_pcb)\b|EESchema": ("one of KiCad's own files", "Export a netlist in Spice format."),
}


def included_files(text: str, file: str) -> list[Path]:
    """Every path that the includes in `text` may mean, whether or not it exists."""
    with suppress(SpecError):
        includes = [line for line in statements(text, file, []) if line.keyword in _INCLUDES and line.rest]
        return [path for line in includes for path in _candidates(_arguments(line)[0], file)]
    return []


def _arguments(statement: Statement) -> tuple[str, str | None]:
    """The file's name, which may hold spaces, and the section of a `.lib`."""
    rest = statement.rest[:_LONGEST_PATH].strip()
    words = ["".join(groups) for groups in _ARGUMENT.findall(rest)] or [""]
    if statement.keyword == ".lib" and len(words) == 2 and not re.search(r"[./\\]", words[1]):
        return words[0], words[1].lower()
    return words[0] if rest.startswith(("'", '"')) else rest, None


def _candidates(name: str, file: str) -> list[Path]:
    """A path from another machine often names a file that now lies beside the netlist."""
    names = dict.fromkeys((name, _without_folder(name)))
    return [beside(file, each) for each in names if each and each.isprintable()]


def _without_folder(name: str) -> str:
    return re.split(r"[/\\]", name)[-1]


def _existing(path: Path) -> Path | None:
    """Windows ignores letter case, so the netlists written there do too."""
    with suppress(OSError, ValueError):
        if path.exists():
            return path
        return next((each for each in sorted(path.parent.iterdir()) if each.name.lower() == path.name.lower()), None)
    return None


@dataclass
class Includer:
    files: Files
    budget: Budget
    remarks: list[Remark]
    absent: list[str] = field(default_factory=list)  # the names of the includes that were not found
    _open: list[tuple[str, str | None]] = field(default_factory=list)  # real path and section
    _libraries: set[tuple[str, str | None]] = field(default_factory=set)

    def read(self, path: Path) -> list[Statement]:
        start = Place(str(path), 1)
        text = self._text(path, start)
        for pattern, (what, remedy) in _DRAWINGS.items():
            if re.match(pattern, text):
                raise fault(start, f"This is {what}, not a SPICE netlist.", remedy)
        first, _, body = text.partition("\n")
        if is_title(first, body):
            found = statements(body, str(path), self.remarks, first_line=2)
        else:
            found = statements(text, str(path), self.remarks)
            if not first.lstrip().startswith("."):
                remark = "Read as an element, though a simulator takes the first line for a title."
                self.remarks.append(Remark(first.split()[0], remark, start))
        self._open.append((os.path.realpath(path), None))
        return list(self._expanded(self._before_end(_section(found, None))))

    def _text(self, path: Path, place: Place) -> str:
        try:
            text = self.files.text(path, MAX_DATA_BYTES)
        except SpecError as error:
            if not self._open:
                raise  # the spec's line is the place
            problems = [
                each if each.file else replace(each, file=place.file, line=place.line) for each in error.problems
            ]
            raise SpecError(problems) from None
        self.budget.characters.spend(len(text), place)
        self.budget.lines.spend(text.count("\n"), place)
        return text

    def _before_end(self, found: list[Statement]) -> list[Statement]:
        end = next((index for index, line in enumerate(found) if line.keyword == ".end"), len(found))
        after = [line for line in found[end:] if line.keyword != ".end"]
        definitions = _definitions(after)  # models are often pasted at the very end
        if len(definitions) < len(after):
            self.remarks.append(Remark("Elements after .end", "Passed over.", found[end].place, doubtful=True))
        return found[:end] + definitions

    def _expanded(self, found: list[Statement]) -> Iterator[Statement]:
        for statement in found:
            if statement.keyword in _INCLUDES:
                yield from self._included(statement)
            else:
                yield statement

    def _included(self, statement: Statement) -> list[Statement]:
        place, (name, section) = statement.place, _arguments(statement)
        self.budget.includes.spend(1, place)
        path = next(filter(None, map(_existing, _candidates(name, place.file))), None)
        if path is None:
            self._note_absent(name, statement)
            return []
        identity = (os.path.realpath(path), section)
        if statement.keyword == ".lib":
            if identity in self._libraries:
                return []
            self._libraries.add(identity)
        if identity in self._open:
            raise fault(place, f"{quoted(name)} includes itself.", "Remove this line.")
        if len(self._open) > MAX_INCLUDE_DEPTH:
            message = f"Includes are nested past the limit of {MAX_INCLUDE_DEPTH}."
            raise past_limit(message, "Include the files from the netlist itself.", place)
        found = _section(statements(self._text(path, place), str(path), self.remarks), section)
        if section and not found:
            raise fault(place, f"{quoted(name)} has no section {quoted(section)}.", "Name one of its `.lib` sections.")
        self._open.append(identity)
        found = list(self._expanded(found))
        self._open.pop()
        return _definitions(found) if statement.keyword == ".lib" and not section else found

    def _note_absent(self, name: str, statement: Statement) -> None:
        if not name:
            raise fault(statement.place, f"`{statement.keyword}` names no file.", "Name one, or remove the line.")
        bare = _without_folder(name)
        may_hold_parts = statement.keyword != ".lib" and not bare.lower().endswith(_ENDINGS_OF_LIBRARIES)
        text = "Not found, so passed over."
        if may_hold_parts:
            text = "Not found. Any parts in it are missing from the review."
        self.absent.append(bare)
        self.remarks.append(Remark(f"{statement.keyword} {bare}", text, statement.place, doubtful=may_hold_parts))


def _section(found: list[Statement], wanted: str | None) -> list[Statement]:
    """The statements between `.lib WANTED` and `.endl`; or, for None, those outside every section."""
    last_end = max((index for index, line in enumerate(found) if line.keyword == ".endl"), default=-1)
    if last_end < 0:
        return [] if wanted else found
    current, kept = None, []
    for index, line in enumerate(found):
        if line.keyword == ".lib" and index < last_end and re.fullmatch(r"[\w-]+", line.rest.strip()):
            current = line.rest.strip().lower()
        elif line.keyword == ".endl":
            current = None
        elif current == wanted:
            kept.append(line)
    return kept


def _definitions(found: list[Statement]) -> list[Statement]:
    """A library's own test circuit is no part of the netlist."""
    depth, kept = 0, []
    for line in found:
        depth += (line.keyword == ".subckt") - (line.keyword == ".ends")
        if depth or line.is_directive:
            kept.append(line)
    return kept
