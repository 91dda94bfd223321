"""`analysis` and `report`."""

from typing import Any

from .logo import read_logo
from .model import REPORT_SECTIONS, AnalysisSettings, ReportSettings, Requirements, Sweep
from .reading import Reading, entries, rising_pair, sound, spelt_out
from .schema import Section


def read_analysis(keys: Section, requirements: Requirements, reading: Reading) -> AnalysisSettings:
    problems = reading.problems
    if keys.get("runs") == 0 and requirements.min_yield:
        message = "With no Monte Carlo runs, `requirements.yield` cannot be judged."
        problems.add("analysis.runs", message, "Allow some runs, or remove the requirement.")
    sweeps = _sweeps(keys["measured"], reading) if keys.get("measured") else []
    return AnalysisSettings(
        temperature=rising_pair(keys.get("temperature"), "analysis.temperature", problems),
        noise_band=rising_pair(keys.get("noise_band"), "analysis.noise_band", problems),
        measured=sweeps[0] if sweeps else None,
        more_measured=tuple(sweeps[1:]),
        **sound(keys, "runs", "seed", "distribution"),
    )


def _sweeps(written: Any, reading: Reading) -> list[Sweep]:
    """`written` is a file, a mapping with `file`, or a list of either."""
    from .readers.sheets import read_sheets
    from .readers.sweep import SweepOptions, read_sweeps

    sweeps = []
    for key, entry in entries(written, "analysis.measured").items():
        keys, file_key = spelt_out(entry, "file"), f"{key}.file" if isinstance(entry, dict) else key
        if name := keys.get("file"):
            columns = [heading or "" for heading in keys.get("columns") or ()]
            options = SweepOptions(**sound(keys, "gain", "phase", "offset"), columns=columns)
            with reading.problems.at(key):
                path = reading.path(file_key, name)
                sweeps += read_sweeps(read_sheets(path, reading.files), str(path), name, options)
    return sweeps


def read_report(keys: Section, reading: Reading) -> ReportSettings:
    logo = None
    if name := keys.get("logo"):
        with reading.problems.at("report.logo"):
            logo = read_logo(reading.files.binary(reading.path("report.logo", name)), name)
    chosen = keys.get("sections", REPORT_SECTIONS) or ()
    return ReportSettings(tuple(each for each in REPORT_SECTIONS if each in chosen), logo=logo, **sound(keys, "paper"))
