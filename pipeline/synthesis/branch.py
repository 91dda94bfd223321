"""One arm of an LC filter."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

SECOND_RESONATOR = 20  # is added to the number of a branch's second resonator
# What a branch is for, where it is not simply an arm of the prototype. Lock files hold these names.
RESONATOR, COUPLING, MATCHING, ZOBEL = "resonator", "coupling", "matching", "zobel"


@dataclass(frozen=True)
class Branch:
    """`form` joins parts in series with + and in parallel with |; spaces mark the outer join: "L|C", "L|C + L|C"."""

    position: str  # "series" or "shunt"
    form: str
    number: int  # that of its parts' roles; it need not rise along the ladder
    prototype: tuple[float, ...] = ()  # its low-pass values at 1 Ω and 1 rad/s: the main part, then the trap's
    duty: str | None = None

    @property
    def kinds(self) -> list[dict[str, str]]:
        """For each resonator, its roles and whether each is "R", "L" or "C"."""
        resonators = self.form.split()[::2]
        return [
            {f"{kind}{self.number + SECOND_RESONATOR * place}": kind for kind in text[::2]}
            for place, text in enumerate(resonators)
        ]

    @property
    def groups(self) -> list[list[str]]:
        """Roles by resonator."""
        return [list(resonator) for resonator in self.kinds]

    @property
    def parallel_groups(self) -> bool:
        """Whether the parts within each group are in parallel. Two groups are then joined the other way."""
        return "|" in self.form.split()[0]

    @property
    def sections(self) -> list[list[str]]:
        """A series arm as sections one after another, each of one part or of two in parallel."""
        return self.groups if self.parallel_groups else [[role] for role in self.groups[0]]

    @property
    def legs(self) -> list[list[str]]:
        """A shunt arm as legs side by side, each of one part or of two in series."""
        return [[role] for role in self.groups[0]] if self.parallel_groups else self.groups


def in_zobel(branches: Sequence[Branch]) -> list[bool]:
    """For each role. The load alone sets a Zobel network's values."""
    return [branch.duty == ZOBEL for branch in branches for roles in branch.groups for _ in roles]


def part_kinds(branches: Iterable[Branch]) -> dict[str, str]:
    """Every role from the source to the load, and whether it is "R", "L" or "C"."""
    return {role: kind for branch in branches for resonator in branch.kinds for role, kind in resonator.items()}
