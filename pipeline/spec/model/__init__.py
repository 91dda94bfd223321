"""A validated spec, in base units. Tolerances and other percentages are fractions unless named otherwise."""

from .analysis import AnalysisSettings
from .circuit import PASSIVE_LC, CircuitSettings, StageOverride
from .netlist import Netlist
from .opamp import Macromodel, OpAmp, OpAmpPackage
from .parts import PartRules, Parts
from .report import REPORT_SECTIONS, Logo, ReportSettings
from .requirements import Band, Requirements
from .response import MAX_ORDER, TWO_EDGED, UNSTATED, Response
from .spec import NamedOutput, Origin, Spec
from .stock import StockItem
from .sweep import Sweep

__all__ = [
    "MAX_ORDER",
    "PASSIVE_LC",
    "REPORT_SECTIONS",
    "TWO_EDGED",
    "UNSTATED",
    "AnalysisSettings",
    "Band",
    "CircuitSettings",
    "Logo",
    "Macromodel",
    "NamedOutput",
    "Netlist",
    "OpAmp",
    "OpAmpPackage",
    "Origin",
    "PartRules",
    "Parts",
    "ReportSettings",
    "Requirements",
    "Response",
    "Spec",
    "StageOverride",
    "StockItem",
    "Sweep",
]
