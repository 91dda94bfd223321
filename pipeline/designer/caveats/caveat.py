"""One caveat."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Caveat:
    key: str  # the spec's key that it concerns
    message: str
    remedy: str
