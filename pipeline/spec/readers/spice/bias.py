"""Faults of an op-amp's DC wiring. The response can be worked out, but on the bench the output sits at a rail."""

from ...model.netlist import NetlistOpAmp, NetlistPart
from .connections import Groups
from .draft import Draft
from .drive import Drive
from .elements import GROUND
from .floating import conductors, grounding


def note_bias_faults(draft: Draft, drive: Drive) -> None:
    opamps = draft.of(NetlistOpAmp)
    paths = [each.nodes for each in conductors(draft) if not _blocks_dc(each)]
    groups = Groups([*paths, *grounding(draft, drive)])
    adrift = [each for each in opamps if not all(groups.together(node, GROUND) for node in each.nodes[:2])]
    draft.remark(adrift, "An input has no DC path, so its bias current will drive the output to a rail.", doubtful=True)


def _blocks_dc(element: object) -> bool:
    return isinstance(element, NetlistPart) and element.kind == "C" and not element.parallel_resistance
