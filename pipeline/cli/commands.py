"""The commands and their flags. Each imports what it needs when it runs, so that `--help` comes at once.

They are plain Click: Typer loads Pydantic to parse its first argument, which is a quarter of what `validate` takes.
"""

import sys
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import click
from click import argument, option

from ..version import VERSION

_TOPICS = ("families", "curves", "topologies", "opamps")
# `readable=False` leaves an unreadable spec to be reported with the others, instead of stopping them.
_PATH = click.Path(readable=False, path_type=Path)
_flag = partial(option, is_flag=True)
_specs = argument("specs", nargs=-1, required=True, type=_PATH, metavar="SPEC_OR_FOLDER...")
_locked = _flag("--locked", help="Refuse a spec whose lock is missing or stale.")
_strict = _flag("--strict", help="Make a caveat exit 1, as a missed requirement does.")
_junit = option("--junit", type=_PATH, metavar="FILE", help="Also write the results as JUnit XML.")
_jobs = option("--jobs", type=click.IntRange(1), metavar="N", help="Processes to use; by default, one for each core.")
_shard = option("--shard", metavar="K/N", help="Take only the Kth of N shares of the specs.")


def _guarded(action: Callable[[], int | None]) -> int:
    """The exit code of `action`, with its errors told in sentences."""
    from .console import tell
    from .outcome import Outcome

    outcome = Outcome(Path())
    with outcome.catching():
        outcome.code = action() or 0
    tell(outcome.messages)
    return outcome.code


@click.group(
    context_settings={"help_option_names": ["-h", "--help"], "show_default": True},
    epilog="Exit codes: 0 every requirement is met, 1 one is missed, 2 the input is wrong, 3 the machine's fault.",
)
@click.version_option(VERSION, message="filterwright %(version)s", help="Show the version.")
def app() -> None:
    """Analog filter design as code: from a YAML spec to parts and a design report."""


@app.command()
@_specs
@option("--out", type=_PATH, default="build", metavar="DIR", help="Each spec gets a folder in here.")
@option("--format", "formats", default="html,pdf,json,bom,spice,kicad", metavar="LIST", help="What to write.")
@_locked
@_strict
@_flag("--verify", help="Compare with ngspice, and say so in the report.")
@option("--templates", type=_PATH, metavar="DIR", help="Templates and CSS that replace ours.")
@_flag("--packet", help="Add one PDF of all the reports, an index and a BOM.")
@_junit
@_jobs
@_flag("--force", help="Rebuild unchanged specs too.")
@_shard
@_flag("--watch", help="Rebuild whenever an input is saved.")
def build(
    specs: Sequence[Path],
    out: Path,
    formats: str,
    locked: bool,
    strict: bool,
    verify: bool,
    templates: Path | None,
    packet: bool,
    junit: Path | None,
    jobs: int | None,
    force: bool,
    shard: str | None,
    watch: bool,
) -> None:
    """Design, judge, and write the report and the other files."""
    from ..output.formats import chosen_formats
    from ..spec.problems import refused
    from .build import Build
    from .runs import Run
    from .selection import shard_slice

    def start() -> int:
        if packet and shard is not None:
            raise refused("A packet of one shard would look complete.", "Leave out `--packet` or `--shard`.")
        shard_slice(shard)  # a bad one is refused now, and not at every turn of --watch
        options = Build(chosen_formats(f"{formats},pdf,json" if packet else formats), locked, verify, templates)
        once = partial(Run(specs, jobs, shard, junit, strict).build, options, out, packet, force)
        if watch:
            from .watch import keep_building

            keep_building(specs, templates, partial(_guarded, once))
        return once()

    sys.exit(_guarded(start))


@app.command()
@_specs
@_locked
@_strict
@_junit
@_jobs
@_shard
def check(
    specs: Sequence[Path], locked: bool, strict: bool, junit: Path | None, jobs: int | None, shard: str | None
) -> None:
    """Design and judge, without writing reports."""
    from .jobs import check
    from .runs import Run

    sys.exit(_guarded(lambda: Run(specs, jobs, shard, junit, strict).each(partial(check, must_be_locked=locked))))


@app.command()
@_specs
def validate(specs: Sequence[Path]) -> None:
    """Read specs and their locks, without designing."""
    from .jobs import validate
    from .runs import Run

    sys.exit(_guarded(lambda: Run(specs).each(validate)))


@app.command()
@argument("path", type=_PATH, default="filter.yaml")
@option("--from", "netlist", type=_PATH, metavar="NETLIST", help="Review this SPICE file, instead of designing.")
def init(path: Path, netlist: Path | None) -> None:
    """Write a starter spec. It never overwrites.

    PATH is filter.yaml by default.
    """
    from .starter import write_starter

    sys.exit(_guarded(lambda: write_starter(path, netlist)))


@app.command()
@argument("file", type=_PATH)
@_flag("--json", "as_json", help="Print JSON.")
@option("--gain", metavar="HEADING", help="The gain column of a sweep, where several could be.")
def inspect(file: Path, as_json: bool, gain: str | None) -> None:
    """Show how a file is read.

    FILE is a sweep, a parts list, a netlist or an op-amp's model.
    """
    from .inspection import inspect_file

    sys.exit(_guarded(lambda: inspect_file(file, as_json, gain)))


@app.command("list")
@argument("topic", type=click.Choice(_TOPICS), required=False)
def list_(topic: str | None) -> None:
    """Show the families, curves, topologies and op-amps."""
    from .console import say
    from .listing import listing

    sys.exit(_guarded(lambda: say(listing([topic] if topic else _TOPICS))))


@app.command()
@argument("name", type=click.Choice(("spec", "design", "lock")), default="spec")
def schema(name: str) -> None:
    """Print the JSON Schema of a spec, design.json or lock."""
    from ..spec.schema import schema_text
    from .console import say_utf8

    sys.exit(_guarded(lambda: say_utf8(schema_text(name))))


@app.command()
@_specs
@_flag("--force", help="Design afresh even if the lock is fresh, or damaged.")
def lock(specs: Sequence[Path], force: bool) -> None:
    """Record the circuit and parts in NAME.lock."""
    from .jobs import lock
    from .runs import Run

    sys.exit(_guarded(lambda: Run(specs, processes=None).each(partial(lock, force=force))))


@app.command()
@argument("files", nargs=-1, required=True, type=_PATH, metavar="SPEC_OR_JSON...")
@option("--rev", metavar="GITREF", help="Compare the file with itself at this revision.")
@option("--html", type=_PATH, metavar="FILE", help="Also write a page with the curves overlaid.")
def diff(files: Sequence[Path], rev: str | None, html: Path | None) -> None:
    """Print what changed between two designs, as Markdown.

    Give OLD and NEW, each a spec or a design.json; or give --rev and one file.
    """
    from .compare import compare

    sys.exit(_guarded(lambda: compare(files, rev, html)))
