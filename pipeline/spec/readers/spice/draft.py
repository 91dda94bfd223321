"""The circuit while it is being made ready for review."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from ...model.netlist import NetlistElement, NetlistOpAmp, Place, Remark
from .elements import touched

Kind = TypeVar("Kind", bound=NetlistElement)
_MOST_NAMED = 12


@dataclass
class Draft:
    elements: list[NetlistElement]
    remarks: list[Remark]
    start: Place  # for a fault that belongs to no one line
    left_out: list[NetlistElement] = field(default_factory=list)

    def of(self, kind: type[Kind]) -> list[Kind]:
        return [element for element in self.elements if isinstance(element, kind)]

    def on_nodes(self) -> dict[str, list[NetlistElement]]:
        """The elements on each node, once for each of their pins."""
        found = defaultdict(list)
        for element in self.elements:
            for node in touched(element) + (element.supply_nodes if isinstance(element, NetlistOpAmp) else ()):
                found[node].append(element)
        return dict(found)

    def remark(self, elements: Sequence[NetlistElement], text: str, doubtful: bool = False) -> None:
        if elements:
            self.remarks.append(Remark(some([each.ref for each in elements]), text, elements[0].place, doubtful))

    def leave_out(self, elements: Sequence[NetlistElement], why: str, doubtful: bool = False) -> None:
        """Doubts about how their lines were read go with them."""
        gone = set(map(id, elements))
        self.left_out += elements
        self.elements = [element for element in self.elements if id(element) not in gone]
        lines = {element.place for element in elements} - {element.place for element in self.elements}
        self.remarks = [remark for remark in self.remarks if not (remark.doubtful and remark.place in lines)]
        self.remark(elements, why, doubtful)

    def rewrite(self, change: Callable[[NetlistElement], Iterable[NetlistElement]]) -> None:
        self.elements = [new for element in self.elements for new in change(element)]


def some(names: Sequence[str]) -> str:
    """Designators or nodes, with commas alone between them, and not too many."""
    rest = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(names[:_MOST_NAMED]) + rest
