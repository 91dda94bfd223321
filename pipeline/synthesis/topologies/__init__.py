"""One module a topology, and the tables of them all.

A module lists its circuits in `ALL`. If it has a `FAMILY` too, a spec asks for that by a name in the schema's list.
"""

import pkgutil
from collections.abc import Collection
from importlib import import_module

from ...spec.schema import choices, definition
from ..circuit_family import CircuitFamily
from ..topology import Topology, behind_source, fully_differential
from . import flat

_MODULES = [import_module(f"{__name__}.{one.name}") for one in pkgutil.iter_modules(__path__)]
_BY_NAME = {module.FAMILY.name: module.FAMILY for module in _MODULES if hasattr(module, "FAMILY")}

FAMILIES: dict[str, CircuitFamily] = {
    name: _BY_NAME[name] for name in choices(definition("topology")) if name in _BY_NAME
}
TOPOLOGIES: dict[str, Topology] = {one.key: one for module in _MODULES for one in getattr(module, "ALL", ())}


def adapted(topology: Topology, differential: bool, absorbs_source: bool, load: Collection[str] = ()) -> Topology:
    """A topology from the table as it stands in a circuit. `load` names the symbols of the load that it counts."""
    if topology.between_ends:
        topology = topology.between_ends(absorbs_source, sorted(load, reverse=True))
        return fully_differential(topology) if differential else topology
    if differential:
        topology = flat.BUFFER_PAIR if topology is flat.BUFFER else fully_differential(topology)
    return behind_source(topology) if absorbs_source and topology.can_absorb_source else topology
