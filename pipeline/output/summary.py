"""The little that is kept of a design once it is judged: enough to repeat its verdict without loading NumPy."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from ..units import quantity

if TYPE_CHECKING:
    from ..analysis.verdicts import Verdict
    from ..designer.design import Design

_SEVERITIES = ("error", "fail", "caveat", "warning")  # worst first


class Row(NamedTuple):
    """One requirement, as printed."""

    name: str
    value: str
    limit: str
    passed: bool


class Remark(NamedTuple):
    """Advice by its key. It has no file and line, since it is stored with the outputs."""

    severity: str
    key: str
    message: str
    remedy: str


@dataclass(frozen=True)
class Summary:
    title: str
    project: str
    revision: str
    description: str
    passed: bool
    yield_text: str  # empty without requirements or without Monte Carlo
    rows: tuple[Row, ...]
    remarks: tuple[Remark, ...]

    @property
    def caveats(self) -> tuple[Remark, ...]:
        """Reasons why a pass may not hold."""
        return tuple(remark for remark in self.remarks if remark.severity == "caveat")

    @classmethod
    def restored(cls, data: Any) -> "Summary | None":
        """From what `dataclasses.asdict` gave, or None if that is damaged."""
        try:
            rows, remarks = tuple(Row(*row) for row in data["rows"]), tuple(Remark(*one) for one in data["remarks"])
            return cls(**data | {"rows": rows, "remarks": remarks})
        except (KeyError, TypeError):
            return None


class Entry(NamedTuple):
    """A design in a packet."""

    name: str  # of its folder
    verdict: str
    summary: Summary | None  # None if it was not built
    files: tuple[str, ...]


def measured(value: float | None, unit: str) -> str:
    return "not measurable" if value is None or math.isnan(value) else quantity(value, unit)


def summarise(design: "Design", with_warnings: bool) -> Summary:
    """Warnings take more analysis than the verdict does."""
    from ..report.filters import share

    spec, analysis = design.spec, design.analysis
    advice = [one for one in (design.warnings if with_warnings else design.misses) if one.severity != "note"]
    remarks = _disagreement(design)
    remarks += [Remark("caveat", one.key, one.message, one.remedy) for one in design.caveats]
    remarks += [Remark(one.severity, one.key, one.message, one.remedy) for one in advice]
    sampled = analysis.monte_carlo if design.requirements else None
    return Summary(
        title=spec.title,
        project=spec.project,
        revision=spec.revision,
        description=_description(design),
        passed=design.passed,
        yield_text=share(sampled.overall.percent) if sampled else "",
        rows=tuple(map(_row, design.requirements)),
        remarks=tuple(sorted(remarks, key=lambda remark: _SEVERITIES.index(remark.severity))),
    )


def _row(verdict: "Verdict") -> Row:
    limit = f"{'≤' if verdict.at_most else '≥'} {quantity(verdict.limit, verdict.unit)}"
    return Row(verdict.name, measured(verdict.value, verdict.unit), limit, verdict.passed)


def _description(design: "Design") -> str:
    from ..target.families import FAMILIES
    from ..target.target import BAND_NAMES

    target = design.target
    if design.outputs or not (target and target.response.is_family):
        return design.description
    return f"{FAMILIES[target.response.family].title} {BAND_NAMES[target.band]}, order {design.order}"


def _disagreement(design: "Design") -> list[Remark]:
    second = design.verification
    if second is None or second.agrees:
        return []
    gap = f"{quantity(second.largest_db, 'dB')} at {quantity(second.frequency, 'Hz')}"
    remedy = "One of the two is wrong: do not order parts from this report, and please report the spec as a bug."
    return [Remark("error", "", f"NGSPICE DISAGREES with this analysis by {gap}.", remedy)]
