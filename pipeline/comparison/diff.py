"""What changed between two designs, as Markdown for a pull request or as a page with the curves overlaid."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from ..output import markdown
from ..units import quantity
from .snapshot import Curve, Judged, Snapshot

_ABSENT = "–"
_UNITS = {"hz": "Hz", "db": "dB", "s": "s", "percent": "%", "deg": "°"}
_LEAST_CHANGE_DB = 0.001  # near 0 dB, four digits would show changes that nobody could measure
_VERDICTS = {True: "pass", False: "FAIL"}


class Table(NamedTuple):
    title: str
    headings: tuple[str, ...]
    rows: list[tuple[str, ...]]


@dataclass(frozen=True)
class Comparison:
    old_label: str
    old: Snapshot
    new_label: str
    new: Snapshot

    @property
    def title(self) -> str:
        return self.new.title or self.new_label

    @property
    def verdict(self) -> str:
        old, new = self.old.passed, self.new.passed
        if old != new:
            return "The verdict flips: it passed, and now FAILS." if old else "The verdict flips: it now passes."
        if not self.tables:
            return f"No change in parts, metrics or verdicts; it {'passes' if new else 'FAILS'}."
        return "It still passes." if new else "It still FAILS."

    @property
    def tables(self) -> list[Table]:
        """Only what differs."""
        old, new = self.old, self.new
        tables = (
            Table("Requirements", ("Requirement", "Limit", "Old", "New", "Verdict"), list(_requirements(old, new))),
            Table("Caveats", ("Change", "Caveat"), _caveats(old.caveats, new.caveats)),
            Table("Circuit", ("", "Old", "New"), _changed(old.outline, new.outline)),
            Table("Parts", ("Part", "Old", "New"), _changed(old.parts, new.parts)),
            Table("Metrics", ("Metric", "Old", "New", "Change"), list(_metrics(old.metrics, new.metrics))),
        )
        return [table for table in tables if table.rows]

    def markdown(self) -> str:
        sides = markdown.escaped(f"From {self.old_label} to {self.new_label}.")
        head = f"### {markdown.escaped(self.title)}\n\n{sides} **{self.verdict}**\n"
        return head + "".join(f"\n#### {one.title}\n\n{markdown.table(one.headings, one.rows)}" for one in self.tables)

    def html(self) -> str:
        from ..report.plots.overlay import overlay_plot
        from ..report.templating import render_template

        plot = overlay_plot([*_curves("Old", self.old), *_curves("New", self.new)])
        return render_template("diff.html", {"comparison": self, "plot": plot})


class NewDesign(Comparison):
    """A comparison with nothing, so that every part and requirement is shown as added."""

    @classmethod
    def of(cls, old_label: str, new_label: str, new: Snapshot) -> "NewDesign":
        nothing = Snapshot("", False, outline={}, parts={}, metrics={}, requirements={}, curve=Curve([], []))
        return cls(old_label, nothing, new_label, new)

    @property
    def verdict(self) -> str:
        return f"The design is new, and it {'passes' if self.new.passed else 'FAILS'}."


def _curves(label: str, side: Snapshot) -> list[tuple[str, list[float], list[float]]]:
    several = [(f"{label} {name}", *curve) for name, curve in side.output_curves.items()]
    return several or [(label, *side.curve)]


def _changed(old: Mapping[str, str], new: Mapping[str, str]) -> list[tuple[str, ...]]:
    names = (name for name in {**new, **old} if old.get(name) != new.get(name))
    return [(name, old.get(name, _ABSENT), new.get(name, _ABSENT)) for name in names]


def _caveats(old: tuple[str, ...], new: tuple[str, ...]) -> list[tuple[str, ...]]:
    return [*(("new", one) for one in new if one not in old), *(("gone", one) for one in old if one not in new)]


def _requirements(old: Snapshot, new: Snapshot) -> Iterator[tuple[str, ...]]:
    def sides(judged: Judged | None) -> tuple[str, str, str]:
        return (judged.limit, judged.value, _VERDICTS[judged.passed]) if judged else (_ABSENT,) * 3

    for name in new.requirements | old.requirements:
        before, after = sides(old.requirements.get(name)), sides(new.requirements.get(name))
        if before != after:
            limit, _, verdict = (" → ".join(dict.fromkeys(pair)) for pair in zip(before, after))
            yield name, limit, before[1], after[1], verdict


def _metrics(old: Mapping[str, float], new: Mapping[str, float]) -> Iterator[tuple[str, ...]]:
    for name in {**new, **old}:
        unit = _UNITS.get(name.rpartition("_")[2], "")
        before, after = (quantity(side[name], unit) if name in side else _ABSENT for side in (old, new))
        if name not in old or name not in new:
            yield name, before, after, ""
        elif before != after and not (unit == "dB" and abs(new[name] - old[name]) < _LEAST_CHANGE_DB):
            yield name, before, after, _change(old[name], new[name], unit)


def _change(old: float, new: float, unit: str) -> str:
    if unit in ("Hz", "s") and old:
        return f"{100 * (new - old) / abs(old):+.4g}%"
    return f"{new - old:+.3g} {'points' if unit == '%' else unit}"
