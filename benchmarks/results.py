"""One line of the benchmark table."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    work: str
    against: str
    figure: float
    at_least: float = -math.inf
    at_most: float = math.inf
    unit: str = "×"
    detail: str = ""

    @property
    def holds(self):
        return self.at_least <= self.figure <= self.at_most

    def __str__(self):
        target = f"≥ {self.at_least:g}" if math.isinf(self.at_most) else f"≤ {self.at_most:g}"
        figure = f"{self.figure:.3g}{self.unit}" + (f" ({self.detail})" if self.detail else "")
        return f"| {self.work} | {self.against} | {figure} | {target}{self.unit} | {'yes' if self.holds else 'NO'} |"
