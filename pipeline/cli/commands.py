"""The commands and their flags. Each imports what it needs when it runs, so that `--help` comes at once."""

from collections.abc import Callable
from enum import StrEnum, auto
from functools import partial
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from ..version import VERSION

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="Exit codes: 0 every requirement is met, 1 one is missed, 2 the input is wrong, 3 the machine's fault.",
)

# `readable=False` leaves an unreadable spec to be reported with the others, instead of stopping them.
Specs = Annotated[list[Path], Argument(metavar="SPEC_OR_FOLDER", hidden=True, readable=False)]
Locked = Annotated[bool, Option("--locked", help="Refuse a spec whose lock is missing or stale.")]
Junit = Annotated[Path | None, Option(metavar="FILE", help="Also write the results as JUnit XML.")]
Jobs = Annotated[int | None, Option(metavar="N", min=1, help="Processes to use; by default, one for each core.")]
Shard = Annotated[str | None, Option(metavar="K/N", help="Take only the Kth of N shares of the specs.")]


class Topic(StrEnum):
    families = auto()
    topologies = auto()
    opamps = auto()


class Schema(StrEnum):
    spec = auto()
    design = auto()
    lock = auto()


def _guarded(action: Callable[[], int | None]) -> int:
    """The exit code of `action`, with its errors told in sentences."""
    from .console import tell
    from .outcome import Outcome

    outcome = Outcome(Path())
    with outcome.catching():
        outcome.code = action() or 0
    tell(outcome.messages)
    return outcome.code


def _print_version(asked: bool) -> None:
    if asked:
        print(f"filterwright {VERSION}")
        raise typer.Exit


@app.callback()
def filterwright(
    _: Annotated[bool, Option("--version", callback=_print_version, is_eager=True, help="Show the version.")] = False,
) -> None:
    """Analog filter design as code: from a YAML spec to parts and a design report."""


@app.command()
def build(
    specs: Specs,
    out: Annotated[Path, Option(metavar="DIR", help="Each spec gets a folder in here.")] = Path("build"),
    formats: Annotated[str, Option("--format", metavar="LIST", help="What to write.")] = "html,pdf,json,bom,spice",
    locked: Locked = False,
    verify: Annotated[bool, Option("--verify", help="Compare with ngspice, and say so in the report.")] = False,
    templates: Annotated[Path | None, Option(metavar="DIR", help="Templates and CSS that replace ours.")] = None,
    packet: Annotated[bool, Option("--packet", help="Add one PDF of all the reports, an index and a BOM.")] = False,
    junit: Junit = None,
    jobs: Jobs = None,
    force: Annotated[bool, Option("--force", help="Rebuild unchanged specs too.")] = False,
    shard: Shard = None,
    watch: Annotated[bool, Option("--watch", help="Rebuild whenever an input is saved.")] = False,
) -> None:
    """Design, judge, and write the report and the other files."""
    from ..output.formats import chosen_formats
    from ..spec.problems import refused
    from .jobs import Build
    from .runs import Run
    from .selection import share

    def start() -> int:
        if packet and shard is not None:
            raise refused("A packet of one shard would look complete.", "Leave out `--packet` or `--shard`.")
        share([], shard)
        options = Build(chosen_formats(formats + ",pdf,json" * packet), locked, verify, templates)
        once = partial(Run(specs, jobs, shard, junit).build, options, out, packet, force)
        if watch:
            from .watch import keep_building

            keep_building(specs, templates, partial(_guarded, once))
        return once()

    raise typer.Exit(_guarded(start))


@app.command()
def check(specs: Specs, locked: Locked = False, junit: Junit = None, jobs: Jobs = None, shard: Shard = None) -> None:
    """Design and judge, without writing reports."""
    from .jobs import check
    from .runs import Run

    raise typer.Exit(_guarded(lambda: Run(specs, jobs, shard, junit).each(partial(check, must_be_locked=locked))))


@app.command()
def validate(specs: Specs) -> None:
    """Read specs and their locks, without designing."""
    from .jobs import validate
    from .runs import Run

    raise typer.Exit(_guarded(lambda: Run(specs).each(validate)))


@app.command()
def init(path: Annotated[Path, Argument(help="The spec to write.")] = Path("filter.yaml")) -> None:
    """Write a starter spec. It never overwrites."""
    from .starter import write_starter

    raise typer.Exit(_guarded(lambda: write_starter(path)))


@app.command("list")
def list_(topic: Annotated[Topic | None, Argument(help="Show only this.")] = None) -> None:
    """Show the families, topologies and op-amps."""
    from .console import say
    from .listing import listing

    raise typer.Exit(_guarded(lambda: say(listing([topic] if topic else Topic))))


@app.command()
def schema(name: Annotated[Schema, Argument(help="The kind of file.")] = Schema.spec) -> None:
    """Print the JSON Schema of a spec, design.json or lock."""
    from ..output.schemas import schema_text
    from .console import say_utf8

    raise typer.Exit(_guarded(lambda: say_utf8(schema_text(name))))


@app.command()
def lock(
    specs: Specs,
    force: Annotated[bool, Option("--force", help="Design afresh even if the lock is fresh, or damaged.")] = False,
) -> None:
    """Record the circuit and parts in NAME.lock."""
    from .jobs import lock
    from .runs import Run

    raise typer.Exit(_guarded(lambda: Run(specs, processes=None).each(partial(lock, force=force))))


@app.command()
def diff(
    files: Annotated[list[Path], Argument(metavar="SPEC_OR_JSON", hidden=True)],
    rev: Annotated[str | None, Option(metavar="GITREF", help="Compare the file with itself at this revision.")] = None,
    html: Annotated[Path | None, Option(metavar="FILE", help="Also write a page with the curves overlaid.")] = None,
) -> None:
    """Print what changed between two designs, as Markdown.

    Give OLD and NEW, each a spec or a design.json; or give --rev and one file.
    """
    from .compare import compare

    raise typer.Exit(_guarded(lambda: compare(files, rev, html)))
