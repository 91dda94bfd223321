"""Limits on a netlist. Each is well above real use, and low enough to be reached within a second."""

from dataclasses import dataclass

from ....errors import Problem, SpecError
from ...model.netlist import Place

MAX_INCLUDE_DEPTH = 16
MAX_SUBCIRCUIT_DEPTH = 32
MAX_EXPRESSION_DEPTH = 100  # brackets, operators and parameters within one another
MAX_REVIEWED_ELEMENTS = 1000  # the solver's matrices are dense


class LimitError(SpecError):
    """Unlike other faults, this one is not excused in a model that the review replaces."""


def past_limit(message: str, remedy: str, place: Place) -> LimitError:
    return LimitError([Problem(message, remedy, "", place.file, place.line)])


@dataclass
class Allowance:
    """A count that runs over all the files of a netlist."""

    limit: int
    what: str
    remedy: str
    spent: int = 0

    def spend(self, amount: int, place: Place) -> None:
        self.spent += amount
        if self.spent > self.limit:
            raise past_limit(f"The netlist is past the limit of {self.limit:,} {self.what}.", self.remedy, place)


class Budget:
    def __init__(self) -> None:
        fewer_models = "Include only the models that the circuit uses."
        smaller = "Export the filter alone."
        self.includes = Allowance(200, "includes", fewer_models)
        self.characters = Allowance(8_000_000, "characters read, counting each use", fewer_models)
        self.lines = Allowance(100_000, "lines with its includes", fewer_models)
        self.elements = Allowance(5000, "elements with its subcircuits expanded", smaller)
        self.words = Allowance(200_000, "words in the lines that it uses", smaller)
        self.steps = Allowance(100_000, "steps of arithmetic", "Simplify its `.param` and `.func` lines.")
