"""`extends`: a spec laid over files of shared defaults."""

import os
from dataclasses import replace

from ..errors import SpecError
from .document import Node, parse
from .files import MAX_YAML_BYTES, Files, beside
from .problems import Problems, quoted, refused

MAX_EXTENDS = 10


def parse_mapping(text: str, file: str | None, problems: Problems) -> Node:
    """The tree of a file that must hold keys and values."""
    node = parse(text, file, problems)
    if not isinstance(node.value, dict):
        message = "The file is empty." if node.value is None else "The file does not hold keys and values."
        raise refused(message, "A spec starts with 'response:'; `filterwright init` writes one.", file, node.line)
    return node


def with_bases(node: Node, files: Files, problems: Problems) -> tuple[Node, tuple[tuple[str, str], ...]]:
    """`node` merged over all that it extends, and the name and text of each of those files."""
    layers = [node]
    extended: list[tuple[str, str]] = []
    while isinstance(keys := layers[-1].value, dict) and (link := keys.pop("extends", None)):
        try:
            name, text, base = _base(link, layers, files, problems)
        except SpecError as error:
            raise SpecError(
                problem if problem.file else replace(problem, key="extends", file=link.file, line=link.line)
                for problem in error.problems
            ) from None
        layers.append(base)
        extended.append((name, text))
    merged = layers.pop()
    for layer in reversed(layers):
        merged = _overlay(merged, layer)
    return merged, tuple(extended)


def _base(link: Node, layers: list[Node], files: Files, problems: Problems) -> tuple[str, str, Node]:
    if not isinstance(link.value, str):
        raise refused("This must name one file.", "Write, for example, extends: defaults.yaml.")
    path = beside(link.file, link.value)
    text = files.text(path, MAX_YAML_BYTES)
    if any(layer.file and os.path.realpath(layer.file) == os.path.realpath(path) for layer in layers):
        raise refused(f"Extending {quoted(link.value)} makes a cycle.", "Remove `extends` from one of the files.")
    if len(layers) > MAX_EXTENDS:
        raise refused(f"The chain of files is longer than the limit of {MAX_EXTENDS}.", "Merge some of them.")
    return link.value, text, parse_mapping(text, str(path), problems)


def _overlay(base: Node, top: Node) -> Node:
    if not isinstance(base.value, dict):
        return top
    if top.value is None:  # a section whose lines are all commented out must not discard the defaults
        return base
    if not isinstance(top.value, dict):
        return top
    merged = dict(base.value)
    for name, node in top.value.items():
        merged[name] = _overlay(merged[name], node) if name in merged else node
        if merged[name].value is None and name in base.value:
            del merged[name]
    return replace(top, value=merged)
