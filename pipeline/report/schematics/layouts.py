"""Where the parts of each active stage go.

A layout has places for parts between named nodes, whatever their kind, so a low-pass shares one with its high-pass and
its variants. A topology takes the first layout that has a place for everything in it; the unused places vanish.

A place is a route (see `Route.parse`) from the first node to the second. Semicolons separate the places of parts in
parallel. Ground symbols and junction dots are added when it is drawn. The signal runs along y = 0, and x = 0 is the
node at the first op-amp's input.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace

from ...synthesis.topology import Topology
from .amplifiers import Seat
from .lettering import Point
from .sheet import Route


@dataclass(frozen=True)
class Layout:
    inlet: str  # a run of points from the input port
    places: Mapping[str, str]  # "in a" → routes
    seats: Mapping[str, Seat]  # by the op-amp's nodes: "p n out"
    names: Mapping[str, Point]  # node → a point on it, with room for its name below and to the right
    outlet: str = "8,-1 10.5,-1"  # a run of points to the output port
    axis: float = -2.5  # of a differential stage

    def routes(self, topology: Topology) -> dict[str, Route]:
        """By role. Roles that have no place are left out."""
        routes, taken = {}, Counter[str]()
        for role, nodes in topology.wiring.items():
            key = " ".join(nodes)
            free = self.places[key].split(";")[taken[key] :] if key in self.places else []
            taken[key] += 1
            if free:
                routes[role] = Route.parse(free[0])
        return routes

    def holds(self, topology: Topology) -> bool:
        seated = all(" ".join(pins) in self.seats for pins in topology.amplifiers)
        return seated and len(self.routes(topology)) == len(topology.wiring)


FOLLOWER = Seat((3, -1), "0,0 3,0; 3,-2 2,-2 2,-3.6 8,-3.6 8,-1 7,-1", plus=1)
_WITH_GAIN = Seat((3, -1), "0,0 3,0; 3,-2 2,-2 2,-4.2; 7,-1 8,-1", plus=1)
_NON_INVERTING = {"p out out": FOLLOWER, "p n out": _WITH_GAIN}
_GAIN = {"n out": "2,-4.2 3,-4.2 v 8,-4.2 8,-1", "n 0": "2,-4.2 2,-6 < 2,-9.2"}
_BUFFERED = {**_GAIN, "p 0": "0,0 < 0,-4.6"}
_INPUTS = {"p": (0, 0), "n": (2, -3.1)}

_FLAT = Layout("-1,0 0,0", _GAIN, {"in out out": FOLLOWER, "in n out": _WITH_GAIN}, _INPUTS, axis=-4.3)
_RC = Layout("-8,0 -7,0", {**_BUFFERED, "in p": "-7,0 ^ 0,0"}, _NON_INVERTING, _INPUTS)
_RC_DIVIDER = Layout(
    "-14.5,0 -13.5,0",
    {"in p": "-13.5,0 ^ -7,0 0,0", "p 0": "-7,0 < -7,-4.6; 0,0 < 0,-4.6"},
    _NON_INVERTING,
    _INPUTS,
)
_SALLEN_KEY = Layout(
    "-14.5,0 -13.5,0",
    {
        **_BUFFERED,
        "in a": "-13.5,0 ^ -7,0",
        "a 0": "-7,0 < -7,-4.6",
        "a p": "-7,0 ^ 0,0",
        "a out": "-7,0 -7,4.2 ^ 8,4.2 8,-1",
    },
    _NON_INVERTING,
    {**_INPUTS, "a": (-7, 0)},
)
_SALLEN_KEY3 = Layout(
    "-22,0 -21,0",
    {
        **_BUFFERED,
        "in a": "-21,0 ^ -15,0 -12.5,0",
        "a 0": "-15,0 < -15,-4.6; -12.5,0 > -12.5,-4.6",
        "a b": "-12.5,0 ^ -6,0",
        "b p": "-6,0 ^ 0,0",
        "b out": "-6,0 -6,4.2 ^ 8,4.2 8,-1",
    },
    _NON_INVERTING,
    {**_INPUTS, "a": (-15, 0), "b": (-6.5, 0)},
)

# These also serve differential stages, whose second arm takes the room below the signal line.
_INVERTER = {"0 n out": Seat((3, -1), "0,0 3,0; 7,-1 8,-1 8,0")}
_FEEDBACK = {"n out": "0,0 0,3 ^ 8,3 8,0; 0,3 0,7.4 ^ 8,7.4 8,3"}
_INVERTING = Layout(
    "-9,0 -7,0",
    {**_FEEDBACK, "in n": "-7,0 ^ 0,0; -7,0 -7,7.4 ^ 0,7.4 0,0"},
    _INVERTER,
    {"n": (-0.5, 0)},
)
_INVERTING_SERIES = Layout(
    "-13,0 -12,0",
    {**_FEEDBACK, "in a": "-12,0 ^ -6,0", "a n": "-6,0 ^ 0,0"},
    _INVERTER,
    {"a": (-6.5, 0), "n": (-0.5, 0)},
)
_ALLPASS = Layout(
    _INVERTING.inlet,
    {**_INVERTING.places, "in p": "-7,0 -7,-4.5 ^ 0,-4.5", "p 0": "0,-4.5 < 0,-9.1"},
    {"p n out": Seat((3, -1), "0,0 3,0; 0,-4.5 1.5,-4.5 1.5,-2 3,-2; 7,-1 8,-1 8,0")},
    {"n": (0, 0), "p": (0, -4.5)},
)

_MFB_PLACES = {
    "in a": "-13.5,0 ^ -7,0",
    "a 0": "-7,0 < -7,-4.6",
    "a n": "-7,0 ^ 0,0",
    "a out": "-7,0 -7,3.7 > -7,7.5 8,7.5 8,0",
    "n out": "0,0 0,3.7 > 0,7.5 8,7.5 8,0",
}
_MFB = Layout("-14.5,0 -13.5,0", _MFB_PLACES, _INVERTER, {"a": (-7, 0), "n": (-0.5, 0)})
_MFB_DOUBLED = Layout(
    "-17.5,0 -15.5,0",
    {
        **_MFB_PLACES,
        "in a": "-15.5,0 ^ -9,0 -7,0; -15.5,0 -15.5,4.4 ^ -9,4.4 -9,0",
        "a out": f"{_MFB_PLACES['a out']}; -9,0 -9,3.7 < -9,7.5 -7,7.5",
    },
    _INVERTER,
    _MFB.names,
)
_MFB3 = Layout(
    "-21.5,0 -20.5,0",
    {
        "in a": "-20.5,0 ^ -14,0",
        "a 0": "-14,0 < -14,-4.6",
        "a b": "-14,0 ^ -7,0",
        "b 0": _MFB_PLACES["a 0"],
        "b n": _MFB_PLACES["a n"],
        "b out": _MFB_PLACES["a out"],
        "n out": _MFB_PLACES["n out"],
    },
    _INVERTER,
    {"a": (-14, 0), "b": (-7, 0), "n": (-0.5, 0)},
)

_TEES = {
    "in a": "-13.5,0 ^ -7,0",
    "a p": "-7,0 ^ 0,0",
    "in b": "-13.5,0 -13.5,-10 v -7,-10",
    "b p": "-7,-10 v 0,-10 0,0",
}
_TEE_NAMES = {"a": (-7, 0), "b": (-7.5, -10), "p": (0, 0)}
_TWIN_T = Layout(
    "-15.5,0 -13.5,0",
    {**_TEES, "a 0": "-7,0 > -7,-5 -9.5,-5 -9.5,-6", "b 0": "-7,-10 > -7,-5 -9.5,-5 -9.5,-6"},
    _NON_INVERTING,
    _TEE_NAMES,
)
_TWIN_T_DRIVEN = Layout(
    _TWIN_T.inlet,
    {
        **_TEES,
        "a f": "-7,0 > -7,-5",
        "b f": "-7,-10 > -7,-5",
        "out d": "10,-1 > 10,-9",
        "d 0": "10,-9 > 10,-13.6",
    },
    {**_NON_INVERTING, "d f f": Seat((7, -8), "7,-9 10,-9; 7,-7 8,-7 8,-5 -7,-5; 3,-8 2,-8 2,-5", facing=-1)},
    {**_TEE_NAMES, "d": (8.8, -9), "f": (-7, -5)},
    outlet="8,-1 15,-1",
)

# The second integrator is in the feedback path, so it faces left; no wires cross.
_TOW_THOMAS = Layout(
    "-9,0 -7,0",
    {
        "in n1": "-7,0 ^ 0,0",
        "in n2": "-7,0 -7,-6 ^ 0,-6 13,-6 13,-1",
        "in n3": "-7,0 -7,18 v 0,18 21,18 21,11",
        "n1 x": "0,0 0,3 ^ 7,3 7,-1; 0,3 0,7.4 ^ 7,7.4 7,3",
        "x n2": "7,-1 ^ 13,-1",
        "n2 out": "13,-1 13,2 ^ 21,2 21,-2",
        "out n3": "21,2 > 21,11 19,11",
        "n3 y": "19,11 19,14 ^ 12,14 12,11.5",
        "y n1": "12,11.5 ^ 6,11.5 0,11.5 0,7.4",
    },
    {
        "0 n1 x": Seat((2, -1), "0,0 2,0; 6,-1 7,-1"),
        "0 n2 out": Seat((16, -2), "13,-1 16,-1; 20,-2 21,-2"),
        "0 n3 y": Seat((17, 10), "19,11 17,11; 13,10 12,10 12,11.5", facing=-1),
    },
    {"n1": (-0.8, 0), "x": (6.5, -1), "n2": (13, -1), "n3": (18.8, 11), "y": (11.7, 10)},
    outlet="21,-2 23.5,-2",
)
_TOW_THOMAS_LOWPASS = replace(
    _TOW_THOMAS,
    inlet="-2,18 -1,18",
    places={nodes: routes for nodes, routes in _TOW_THOMAS.places.items() if not nodes.startswith("in ")}
    | {"in n3": "-1,18 v 5,18 21,18 21,11"},
)

_LAYOUTS = (
    *(_FLAT, _RC, _RC_DIVIDER, _SALLEN_KEY, _SALLEN_KEY3),
    *(_INVERTING, _INVERTING_SERIES, _ALLPASS, _MFB, _MFB_DOUBLED, _MFB3),
    *(_TWIN_T, _TWIN_T_DRIVEN, _TOW_THOMAS_LOWPASS, _TOW_THOMAS),
)


def layout_for(topology: Topology) -> Layout:
    """The layout of a single-ended topology."""
    for layout in _LAYOUTS:
        if layout.holds(topology):
            return layout
    raise LookupError(f"no schematic layout has a place for every part of {topology.key}")
