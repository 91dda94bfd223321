"""One module a topology, and the table of them all."""

from ..topology import Topology, behind_source, fully_differential
from . import first_order, flat, mfb, sallen_key, sallen_key3, tow_thomas, twin_t

TOPOLOGIES = {
    topology.key: topology
    for module in (flat, first_order, sallen_key, sallen_key3, mfb, twin_t, tow_thomas)
    for topology in module.ALL
}


def adapted(topology: Topology, differential: bool, absorbs_source: bool) -> Topology:
    """A topology from the table as it stands in a circuit."""
    if differential:
        topology = flat.BUFFER_PAIR if topology is flat.BUFFER else fully_differential(topology)
    return behind_source(topology) if absorbs_source and topology.can_absorb_source else topology
