"""YAML text → `Spec`, in base units, validated by the JSON Schema, with source positions for messages."""

from .discovery import is_spec
from .loader import load_spec
from .model import REPORT_SECTIONS, Response, Spec
from .opamps import opamp_library

__all__ = ["REPORT_SECTIONS", "Response", "Spec", "is_spec", "load_spec", "opamp_library"]
