"""The `init` command."""

import shlex
from importlib import resources
from pathlib import Path

from ..folders.atomic import write_new
from ..spec.files import SPICE_SUFFIXES, YAML_SUFFIXES
from ..spec.problems import refused
from ..spec.schema import schema_text
from .console import say
from .selection import is_folder


def write_starter(path: Path, netlist: Path | None) -> None:
    if netlist and netlist.suffix.lower() in YAML_SUFFIXES:
        raise refused("`--from` takes a SPICE netlist.", "Write `init --from board.cir review.yaml`.", str(netlist))
    named = path
    if is_folder(path):
        path /= "filter.yaml"
    elif path.suffix.lower() not in YAML_SUFFIXES:
        path = path.with_name(f"{path.name}.yaml")
    if not write_new(path, _starter(path, netlist)):
        raise refused("This file exists, and `init` never overwrites.", "Name another: `init NAME.yaml`.", str(path))
    say(f"Wrote {path}.")
    if write_new(schema := path.with_name("filterwright.schema.json"), schema_text("spec").encode()):
        say(f"Wrote {schema}, which gives editors completion.")
    say(f"Next: filterwright build {shlex.quote(str(path))}")
    if netlist is None and named.suffix.lower() in SPICE_SUFFIXES:
        say(f"That is a new design. To review {named}: filterwright init --from {shlex.quote(str(named))}")


def _starter(path: Path, netlist: Path | None) -> bytes:
    if netlist is None:
        return resources.files(__package__).joinpath("starter.yaml").read_bytes()
    from .starter_review import review_spec_text

    return review_spec_text(netlist, path).encode()
