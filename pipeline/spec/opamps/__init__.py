"""Op-amps: the library, figures that the user states, and makers' SPICE models."""

from .doubt import may_recommend, plausible_range
from .library import opamp_library
from .reading import read_opamp

__all__ = ["may_recommend", "opamp_library", "plausible_range", "read_opamp"]
