"""The op-amps that a spec can name. A part's figures are converted only when it is asked for."""

from collections.abc import Iterator, Mapping
from functools import cache
from importlib import resources

import yaml

from ..model import OpAmp, Origin
from ..problems import Problems
from ..schema import Section, definition
from ..validation import converted
from .figures import Figures, modelled


class _Library(Mapping[str, OpAmp]):
    def __getitem__(self, name: str) -> OpAmp:
        return _part(name)

    def __iter__(self) -> Iterator[str]:
        return iter(families_by_part())

    def __len__(self) -> int:
        return len(families_by_part())


def opamp_library() -> Mapping[str, OpAmp]:
    """The op-amps that a spec can name, by part name."""
    return _Library()


@cache
def families_by_part() -> dict[str, Section]:
    """The entries of library.yaml, with every scalar still text."""
    text = resources.files(__package__).joinpath("library.yaml").read_text("utf-8")
    families = yaml.load(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader))["families"]
    return {name: family for family in families.values() for name in family["parts"]}


@cache
def listed_figures(name: str) -> Figures:
    family = families_by_part()[name]
    part = family["parts"][name]
    figures, problems = Figures(), Problems()
    for written in (*family["figures"], *part.get("figures", ())):
        values = converted(written, problems, definition("opamp_figures"))
        figures = figures.updated(values, values["source"])
    problems.raise_any(Origin())
    labels = {
        "source": f"{figures.credit} (typical figures, model-read)",
        "maker": family["maker"],
        "channels": int(part["channels"]),
        "differential": "differential" in family,
        "packages": [
            {"name": package, "part_number": number, "pins": family.get("pins")}
            for package, number in part.get("packages", {}).items()
        ],
    }
    return figures.updated(labels, "")


@cache
def _part(name: str) -> OpAmp:
    return modelled(name, listed_figures(name), None, in_library=True)
