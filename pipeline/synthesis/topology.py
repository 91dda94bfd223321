"""What a kind of stage is: its wiring and its equations, for an ideal op-amp.

A role is a part's place in the stage, such as R2; in stage 3 its designator is R302. Formulas use roles, `s`, the
source resistance `Rs`, the load `RL` and `CL`, the stage gain K, and the section's `figures`: w0, Q, wz (rad/s) and
so on.
"""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace

from ..circuit.elements import GROUND
from .branch import Branch
from .formula import substitute
from .layout import Layout

SECOND_ARM = 50
Equation = tuple[str, str]  # left and right side


@dataclass(frozen=True)
class Topology:
    key: str  # unique and permanent: lock files hold it
    name: str
    family: str  # its name in a spec
    wiring: Mapping[str, tuple[str, str]]  # role → nodes; "in", "out" and "0" are the stage's own terminals
    amplifiers: tuple[tuple[str, ...], ...] = ()  # non-inverting input, inverting input, output(s)
    numerator: tuple[str, ...] = ()  # H(s), in rising powers of s, signed
    denominator: tuple[str, ...] = ()
    transfer: str = ""  # or H(s) as one formula, where coefficients would hide its form,
    immittance: Equation | None = None  # with the impedance or admittance that it names
    conditions: tuple[Equation, ...] = ()  # design equations: the section's figure, and the parts that set it
    gain: str = "1"  # K in terms of the parts
    definitions: tuple[Equation, ...] = ()  # shorthand that the other formulas use
    solutions: tuple[Equation, ...] = ()  # closed forms for parts, in order; a role may have one for each root
    limits: tuple[Equation, ...] = ()  # left ≥ right, or there is no solution
    symmetry: tuple[Equation, ...] = ()  # preferred where it can be had
    symmetry_weight: float = 1.0
    ascending: tuple[str, ...] = ()  # two roles that may swap; the first is made the smaller
    twins: Mapping[str, str] = field(default_factory=dict)  # role → the role whose value it takes
    series_input: str | None = None  # the resistor that carries all the input current, and so can absorb Rs
    parallel_inputs: tuple[str, ...] = ()  # or resistors from the input to virtual grounds, which Rs only attenuates
    gain_ratio: tuple[str, ...] = ()  # two capacitors whose ratio is the gain
    inverts: bool = False
    gain_is_implied: bool = False  # by the conditions, so K is no design equation
    paired: bool = False  # the response fixes its parts' ratios, so each may be a pair whatever the spec says
    # A passive stage's form for a source resistance or none, and for the symbols of the load.
    between_ends: "Callable[[bool, Collection[str]], Topology] | None" = None
    loads: tuple[str, ...] = ()  # those of RL and CL that the formulas count
    damping: str | None = None  # the resistor that `circuit.damping` pins, which may be left off the board
    feeds_through: bool = False  # far into its stopband, the signal passes through the op-amp's output resistance
    explanation: str = ""  # for the report: what the design equations ask, as HTML in which {R1} is a designator
    numerator_form: str = ""  # for the report: what the numerator must equal, where the equations ask it
    layout: Layout | None = None  # a ladder has none: it is drawn from its branches
    branches: tuple[Branch, ...] = ()  # ladders only
    half: "Topology | None" = None  # a differential stage's single-ended form, with its formulas already adapted

    @property
    def roles(self) -> list[str]:
        """The roles whose values are chosen; twins follow them."""
        return [role for role in self.wiring if role not in self.twins]

    @property
    def has_formulas(self) -> bool:
        """A ladder and a coupling capacitor have no design equations."""
        return bool(self.denominator or self.transfer)

    @property
    def differential(self) -> bool:
        return self.half is not None

    @property
    def can_absorb_source(self) -> bool:
        return bool(self.series_input or self.parallel_inputs)

    @property
    def source_loss(self) -> str:
        """The source's voltage over the input's, with `parallel_inputs`."""
        return f"(1 + Rs*({' + '.join(f'1/{role}' for role in self.parallel_inputs)}))"

    def leader(self, role: str) -> str:
        """The role whose value `role` takes: its own, unless it is a twin."""
        return self.twins.get(role, role)

    def expanded(self, formula: str) -> str:
        """`formula` with the shorthand written out."""
        for name, meaning in reversed(self.definitions):
            formula = substitute(formula, {name: meaning})
        return formula

    def rewritten(self, replacements: Mapping[str, str]) -> "Topology":
        """The topology whose formulas see each role in `replacements` as that formula of the real part."""

        def one(formula: str) -> str:
            return substitute(formula, replacements)

        def both(equations: tuple[Equation, ...]) -> tuple[Equation, ...]:
            return tuple((one(left), one(right)) for left, right in equations)

        return replace(
            self,
            numerator=tuple(map(one, self.numerator)),
            denominator=tuple(map(one, self.denominator)),
            transfer=one(self.transfer),
            immittance=self.immittance and both((self.immittance,))[0],
            gain=one(self.gain),
            conditions=both(self.conditions),
            definitions=both(self.definitions),
            solutions=both(self.solutions),
            limits=both(self.limits),
        )


def wired(text: str) -> dict[str, tuple[str, str]]:
    """Wiring from "R1 in a; C1 a 0"."""
    return {role: (first, second) for role, first, second in (item.split() for item in text.split(";") if item.strip())}


def kind_of(role: str) -> str:
    """R, C, L, or U for an amplifier. Roles are the topologies' own names, so this is the one place that reads them."""
    return role[0]


def number_of(role: str) -> int:
    return int(role[1:])


def second_arm(role: str) -> str:
    return f"{kind_of(role)}{number_of(role) + SECOND_ARM}"


def mirrored(node: str) -> str:
    """A node's counterpart in the second arm."""
    return f"{node}_m"


def fully_differential(single: Topology) -> Topology:
    """Both arms of an inverting or passive stage. A part that went to ground joins them, at twice the impedance."""
    bridging = [role for role, nodes in single.wiring.items() if GROUND in nodes]
    half = single.rewritten({role: f"2*{role}" if kind_of(role) == "C" else f"{role}/2" for role in bridging})
    if not single.amplifiers:
        half = half.rewritten({"Rs": "Rs/2", "RL": "RL/2", "CL": "2*CL"})
    wiring, twins = {}, dict(single.twins)
    for role, (first, second) in single.wiring.items():
        wiring[role] = (first, mirrored(first) if role in bridging else second)
        if role not in bridging:
            wiring[second_arm(role)] = (mirrored(first), mirrored(second))
            twins[second_arm(role)] = role
    amplifiers = ((mirrored("n"), "n", "out", mirrored("out")),) if single.amplifiers else ()
    name = f"differential {single.name}"
    return replace(half, name=name, wiring=wiring, twins=twins, amplifiers=amplifiers, half=half)


def behind_source(topology: Topology) -> Topology:
    """The first stage, whose formulas count the source resistance."""
    role, loss = topology.series_input, topology.source_loss
    if role is None:
        numerator = tuple(term if term == "0" else f"{term}/{loss}" for term in topology.numerator)
        return replace(topology, numerator=numerator, gain=f"{topology.gain}/{loss}")
    return replace(topology.rewritten({role: f"{role} + Rs{'/2' * topology.differential}"}), ascending=())


def node_equations(topology: Topology, source: bool = False) -> list[Equation]:
    """Kirchhoff's current law at each node that no op-amp drives, then the op-amps' constraints.

    Voltages are named V_in, V_a and so on. A differential stage gives those of one arm. With `source`, V_in is the
    source's open-circuit voltage.
    """
    half = topology.half or topology
    impedance = {role: role for role in half.wiring}
    if topology.differential:
        bridging = (role for role, nodes in half.wiring.items() if GROUND in nodes)
        impedance |= {role: f"2*{role}" if kind_of(role) == "C" else f"({role}/2)" for role in bridging}
    behind = f"Rs{'/2' * topology.differential}"

    def leaving(node: str, role: str) -> str:
        other = next(end for end in half.wiring[role] if end != node)
        fed = source and other == "in"
        far = f"V_in/{half.source_loss}" if fed and half.parallel_inputs else f"V_{other}"
        drop = f"V_{node}" if other == GROUND else f"(V_{node} - {far})"
        if fed and half.series_input:
            return f"{drop}/({behind} + 1/(s*{role}))" if kind_of(role) == "C" else f"{drop}/({role} + {behind})"
        return f"s*{impedance[role]}*{drop}" if kind_of(role) == "C" else f"{drop}/{impedance[role]}"

    driven = {"in", GROUND, *(amplifier[2] for amplifier in half.amplifiers)}
    nodes = dict.fromkeys(node for ends in half.wiring.values() for node in ends if node not in driven)
    laws = [(" + ".join(leaving(node, r) for r, ends in half.wiring.items() if node in ends), "0") for node in nodes]
    if half.loads:
        arms = (
            {"RL": "V_out/(RL/2)", "CL": "s*2*CL*V_out"}
            if topology.differential
            else {"RL": "V_out/RL", "CL": "s*CL*V_out"}
        )
        place = list(nodes).index("out")
        laws[place] = (" + ".join([laws[place][0], *(arms[symbol] for symbol in half.loads)]), "0")
    return laws + [(f"V_{minus}", "0" if plus == GROUND else f"V_{plus}") for plus, minus, _ in half.amplifiers]
