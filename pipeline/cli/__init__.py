"""Arguments, progress, messages and exit codes."""

import argparse
import sys
from pathlib import Path

from ..errors import FilterwrightError


def main() -> None:
    parser = argparse.ArgumentParser("filterwright")
    parser.add_argument("command", choices=["build"])
    parser.add_argument("specs", nargs="+", type=Path)
    parser.add_argument("--out", type=Path, default=Path("build"))
    parser.add_argument("--format", default="json,bom,spice")
    options = parser.parse_args()
    sys.exit(max(_build(path, options.out / path.stem, options.format.split(",")) for path in options.specs))


def _build(path: Path, folder: Path, formats: list[str]) -> int:
    from ..designer.advice import miss_advice
    from ..designer.design import design_filter
    from ..output.formats import rendered
    from ..spec import load_spec

    try:
        design = design_filter(load_spec(path))
        folder.mkdir(parents=True, exist_ok=True)
        for name, content in rendered(design, path.stem, formats):
            (folder / name).write_bytes(content)
    except FilterwrightError as error:
        print(error, file=sys.stderr)
        return error.exit_code
    for verdict in design.requirements:
        if not verdict.passed:
            advice = miss_advice(design.analysis, verdict)
            print(f"{advice.key}: {advice.message} {advice.remedy}")
    print("pass" if design.passed else "FAIL", folder)
    return int(not design.passed)
