"""The user's words, made safe for files that other programs read."""

import unicodedata

from ..spec.model import Spec
from ..version import VERSION

_SPELT = str.maketrans({"\u03bc": "u", "Ω": "Ohm", "±": "+/-", "−": "-", "–": "-"})
_LONGEST_COMMENT = 200


def comment(text: str) -> str:
    """One line of printable ASCII: after a line break, a simulator would run the rest."""
    plain = " ".join(unicodedata.normalize("NFKD", text).translate(_SPELT).split())
    kept = (char if " " <= char <= "~" else "?" for char in plain if not unicodedata.combining(char))
    # Some simulators join the next line to one that ends in backslashes.
    return "".join(kept)[:_LONGEST_COMMENT].replace("\\", "/")


def heading(spec: Spec) -> str:
    revision = f", revision {spec.revision}" if spec.revision else ""
    return comment(f"Filterwright {VERSION}: {spec.title or 'filter'}{revision}")


def cell(text: str) -> str:
    """A CSV cell that no spreadsheet takes for a formula."""
    return f"'{text}" if text.lstrip()[:1] in ("=", "+", "-", "@") or text[:1] in ("\t", "\r") else text
