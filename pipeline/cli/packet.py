"""`build --packet`: when the review packet is made, kept or removed."""

from pathlib import Path

from ..folders.digests import digest
from ..folders.folder import Folder
from ..folders.names import RECORDS
from ..output.summary import Entry
from .build import Build
from .outcome import Outcome

_PACKET_FILES = ("index.html", "packet.pdf", "packet-bom.csv")


def update_packet(results: dict[str, Outcome], out: Path, build: Build, wanted: bool, force: bool) -> Outcome:
    """Makes the packet if it is `wanted`. One that these results have put out of date is not left behind."""
    outcome, folder = Outcome(out, tags=["packet"]), Folder(out, out / RECORDS / "packet.json")
    bases = {name: result.basis for name, result in results.items()}
    entries = [Entry(name, one.verdict, one.summary if one.files else None, one.files) for name, one in results.items()]
    basis = digest(build.renderer, repr((bases, entries)))
    with outcome.catching():
        if wanted and (force or not folder.is_current(basis, _PACKET_FILES)):
            from ..output.packet import packet_files

            files, fault = packet_files(entries, out, build.templates)
            outcome.add("warning", folder.publish(basis, files, bases))
            if fault:
                outcome.fail(fault)
    if folder.basis == basis:
        outcome.written, outcome.files = out, tuple(name for name in _PACKET_FILES if name in folder.listed)
    elif isinstance(folder.note, dict) and any(folder.note.get(name, new) != new for name, new in bases.items()):
        with outcome.catching():
            outcome.add("note", folder.withdraw())
    return outcome
