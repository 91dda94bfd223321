"""What is connected to what, among names that are joined in pairs or groups."""

from collections import defaultdict
from collections.abc import Iterable, Sequence


class Groups:
    """Names that have been joined, directly or through others."""

    def __init__(self, joined: Iterable[Sequence[str]] = ()) -> None:
        self._parents: dict[str, str] = {}
        for names in joined:
            self.join(names)

    def leader(self, name: str) -> str:
        parents = self._parents
        while (parent := parents.get(name, name)) != name:
            parents[name] = parents.get(parent, parent)
            name = parents[name]
        return name

    def join(self, names: Sequence[str]) -> None:
        for name in names[1:]:
            self._parents[self.leader(name)] = self.leader(names[0])

    def together(self, one: str, other: str) -> bool:
        return self.leader(one) == self.leader(other)


def reached(starts: Iterable[str], steps: Iterable[tuple[str, str]]) -> list[str]:
    """What `starts` lead to, the nearest first, by steps that each go one way."""
    onward = defaultdict(list)
    for start, end in steps:
        onward[start].append(end)
    found = list(dict.fromkeys(starts))
    seen = set(found)
    for name in found:
        fresh = [end for end in dict.fromkeys(onward[name]) if end not in seen]
        seen.update(fresh)
        found += fresh
    return found


def both_ways(pairs: Iterable[Sequence[str]]) -> list[tuple[str, str]]:
    return [step for one, other in pairs for step in ((one, other), (other, one))]
