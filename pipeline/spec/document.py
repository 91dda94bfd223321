"""YAML text → a tree that knows its lines.

Every scalar stays text, since YAML's own guesses lose what was typed (`0603`, `NO`, `1.10`). The tree is built from the
parser's events, because PyYAML's composers recurse without limit.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import yaml

from ..errors import Problem, SpecError
from .files import MAX_YAML_BYTES
from .problems import Problems, child_key, quoted, refused

MAX_NESTING = 20
MAX_VALUES = 5000
_TOO_DEEP = (f"The nesting is deeper than the limit of {MAX_NESTING}.", "Flatten it.")
_LONGEST_KEY = 200
SAFE_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_NULLS = ("", "~", "null", "Null", "NULL")
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ufffe\uffff]")
_WIDE_SPACES = str.maketrans("\u00a0\u2007\u2009\u202f\u2028\u2029", " " * 6)

Places = dict[str, tuple[str, int]]


@dataclass(frozen=True)
class Node:
    """A value and where it is written. `file` is None in a spec that came from a mapping."""

    value: "dict[str, Node] | list[Node] | str | None"
    file: str | None
    line: int | None


def parse(text: str, file: str | None, problems: Problems) -> Node:
    """The tree of `text`. Repeated keys go to `problems`; what stops the reading is raised."""
    if control := _CONTROL.search(text):
        message = f"The file holds the control character U+{ord(control[0]):04X}."
        raise refused(message, "Remove it.", file, text.count("\n", 0, control.start()) + 1)
    # Text pasted from a web page is often indented with non-breaking spaces.
    text = text.translate(_WIDE_SPACES)
    try:
        return _Builder(yaml.parse(text, SAFE_LOADER), file, problems).document()
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(error, text.split("\n"), file) from None


def _syntax_error(error: yaml.MarkedYAMLError, lines: list[str], file: str | None) -> SpecError:
    marks = [min(mark.line, len(lines) - 1) for mark in (error.problem_mark, error.context_mark) if mark] or [0]
    for index in marks:
        if re.match(r"[ -]*\t", lines[index]) or ("\t" in lines[index] and "token" in str(error.problem)):
            return refused("YAML does not allow tabs here.", "Indent with spaces.", file, index + 1)
    if "nesting" in str(error.problem):  # libyaml looks ahead, so it may meet its own limit before ours
        return refused(*_TOO_DEEP, file, marks[0] + 1)
    unclosed = any(word in str(error.context) for word in ("flow", "quoted", "simple key"))
    message = f"This is not valid YAML: {error.problem}{f' {error.context}' if error.context else ''}."
    remedy = "Check the indentation, brackets and quotes, put a space after each colon, and quote text that holds ': '."
    if "block scalar" in str(error.context):
        remedy = "Write a limit without its >, and quote any text that starts with > or |."
    return refused(message, remedy, file, marks[-1 if unclosed else 0] + 1)


def _usual_spelling(name: str) -> str:
    """Applied before merging, so that two spellings of a key count as one key."""
    if re.fullmatch(r"[rcl]\d+", name):
        return name.upper()
    return "center" if name == "centre" else name


class _Builder:
    def __init__(self, events: Iterator[Any], file: str | None, problems: Problems) -> None:
        self._events = events
        self._file = file
        self._problems = problems
        self._anchors: dict[str, Node] = {}
        self._values = 0
        self._copied_characters = 0

    def document(self) -> Node:
        documents: list[Node] = []
        for event in self._events:
            if isinstance(event, yaml.DocumentStartEvent):
                node = self._node(next(self._events), "", 0)
                if node.value is None:
                    continue
                if documents:
                    raise self._refused(event, "The file holds a second YAML document.", "Give each spec its own file.")
                documents.append(node)
        return documents[0] if documents else Node(None, self._file, 1 if self._file else None)

    def _line(self, event: Any) -> int | None:
        return event.start_mark.line + 1 if self._file else None

    def _refused(self, event: Any, message: str, remedy: str) -> SpecError:
        return refused(message, remedy, self._file, self._line(event))

    def _count(self, event: Any, depth: int) -> None:
        self._values += 1
        if depth > MAX_NESTING:
            raise self._refused(event, *_TOO_DEEP)
        if self._values > MAX_VALUES:
            message = f"With its aliases expanded, the file holds more than the limit of {MAX_VALUES} values."
            raise self._refused(event, message, "Make it smaller.")

    def _count_expansion(self, event: Any, node: Node, depth: int) -> None:
        self._count(event, depth)
        self._copied_characters += len(node.value) if isinstance(node.value, str) else 0
        self._copied_characters += sum(map(len, node.value)) if isinstance(node.value, dict) else 0
        if self._copied_characters > MAX_YAML_BYTES:
            message = f"With its aliases expanded, the file is larger than the limit of {MAX_YAML_BYTES // 1024} KiB."
            raise self._refused(event, message, "Make it smaller.")
        if isinstance(node.value, dict | list):
            for child in node.value.values() if isinstance(node.value, dict) else node.value:
                self._count_expansion(event, child, depth + 1)

    def _node(self, event: Any, key: str, depth: int) -> Node:
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                message = f"The alias {quoted(f'*{event.anchor}')} has no complete anchor before it."
                raise self._refused(event, message, "Define the anchor first, or quote text that starts with *.")
            self._count_expansion(event, self._anchors[event.anchor], depth)
            return self._anchors[event.anchor]
        self._count(event, depth)
        if event.tag and not re.fullmatch(r"tag:yaml.org,2002:(str|int|float|bool|map|seq)", event.tag):
            message = f"The YAML tag {quoted(event.tag)} is not supported."
            raise self._refused(event, message, "Remove it, or quote text that starts with !.")
        node = Node(self._value(event, key, depth), self._file, self._line(event))
        if event.anchor:
            self._anchors[event.anchor] = node
        return node

    def _value(self, event: Any, key: str, depth: int) -> dict[str, Node] | list[Node] | str | None:
        if isinstance(event, yaml.ScalarEvent):
            return None if event.implicit[0] and event.value in _NULLS else event.value
        if isinstance(event, yaml.MappingStartEvent):
            return self._mapping(key, depth + 1)
        return [self._node(item, child_key(key, index), depth + 1) for index, item in enumerate(self._members())]

    def _members(self) -> Iterator[Any]:
        while not isinstance(event := next(self._events), yaml.CollectionEndEvent):
            yield event

    def _mapping(self, key: str, depth: int) -> dict[str, Node]:
        own: dict[str, Node] = {}
        inherited: dict[str, Node] = {}
        for event in self._members():
            if not isinstance(event, yaml.ScalarEvent) or len(event.value) > _LONGEST_KEY:
                raise self._refused(
                    event, "A key must be a short, plain word.", "Check the brackets and the indentation."
                )
            name = _usual_spelling(event.value.strip())
            node = self._node(next(self._events), child_key(key, name), depth)
            if name == "<<":
                inherited = self._merged(event, node) | inherited
            elif name in own:
                first = f"; it is first set on line {own[name].line}" if self._file else ""
                message, line = f"The key {quoted(name)} is repeated{first}.", self._line(event)
                self._problems.found.append(
                    Problem(message, "Keep one of them.", child_key(key, name), self._file, line)
                )
            else:
                own[name] = replace(node, line=self._line(event))
        return inherited | own

    def _merged(self, event: Any, node: Node) -> dict[str, Node]:
        merged: dict[str, Node] = {}
        for source in node.value if isinstance(node.value, list) else [node]:
            if not isinstance(source.value, dict):
                raise self._refused(event, "Only mappings can be merged with <<.", "Name an anchored mapping.")
            merged = source.value | merged
        return merged


def flatten(node: Node, places: Places, key: str = "") -> Any:
    """The tree as plain data. The place of every key is added to `places`."""
    if node.file and node.line:
        places[key] = (node.file, node.line)
    if isinstance(node.value, dict):
        return {name: flatten(child, places, child_key(key, name)) for name, child in node.value.items()}
    if isinstance(node.value, list):
        return [flatten(child, places, child_key(key, index)) for index, child in enumerate(node.value)]
    return node.value
