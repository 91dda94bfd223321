"""A network analyser's Touchstone file, of version 1 or 2 → `Sweep`."""

import cmath
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ...errors import SpecError
from ...units import EXACT_DIGITS, significant
from ..model import Sweep
from ..problems import quoted, refused
from ..schema import definition
from .passed_over import PassedOver
from .sweep_cells import MAX_GAIN_DB, decibels
from .sweep_points import Point, sweep_of
from .table import FLOAT, MAX_ROWS, too_many_rows

_SUFFIX = re.compile(r"\.(?:[syzgh](\d{1,2})p|ts)$", re.IGNORECASE)
_OPTION_LINE = re.compile(
    r"(?im)^[ \t]*#(?=.*\b[SYZGH]\b)(?:[ \t]*(?:[kmg]?hz|db|ma|ri|[syzgh]|r[ \t]+[\d.e+]+))+[ \t]*$"
)
_NUMBER = re.compile(f"{FLOAT}|-inf|nan", re.IGNORECASE | re.ASCII)
_HERTZ = {"hz": 1.0, "khz": 1e3, "mhz": 1e6, "ghz": 1e9}
_FORMS = {"ma": "magnitude and angle", "db": "dB and angle", "ri": "real and imaginary parts"}
_CHOICES_OF_KEYWORD = {"matrix format": ("full", "lower", "upper"), "two-port data order": ("12_21", "21_12")}
_CHARACTERS_SEARCHED = 20_000  # for the line of options, in a file of another name
_ONE_PORT_NUMBERS = 3  # on each line: the frequency and S11
_NOISE_NUMBERS = 5  # on each line of noise data
_LARGEST = 1e20  # of any number, so that no product of them overflows
# Whether each port's response is its voltage (1) or its current (-1), in each kind of matrix.
_RESPONSES = {"z": (1, 1), "y": (-1, -1), "h": (1, -1), "g": (-1, 1)}
_AGAIN = "Save the file again from the instrument."

Matrix = dict[tuple[int, int], complex]  # by row and column, from 1


def is_touchstone(text: str, file: str) -> bool:
    return bool(_SUFFIX.search(file) or _OPTION_LINE.search(text[:_CHARACTERS_SEARCHED]))


@dataclass
class _Network:
    """A file as far as it has been read. The defaults are those of the standard."""

    file: str
    ports: int = 0
    unit: str = "ghz"
    parameter: str = "s"
    form: str = "ma"
    resistances: list[float] = field(default_factory=lambda: [50.0])
    has_options: bool = False
    keywords: dict[str, str] = field(default_factory=dict)  # of version 2
    lines: list[tuple[int, list[float]]] = field(default_factory=list)

    def refusal(self, message: str, line: int, remedy: str = _AGAIN) -> SpecError:
        return refused(message, remedy, self.file, line)

    def resistance(self, port: int) -> float:
        return self.resistances[min(port, len(self.resistances)) - 1]

    @property
    def places(self) -> list[tuple[int, int]]:
        """The row and column of each pair of numbers in a record."""
        ports = range(1, self.ports + 1)
        places = [(row, column) for row in ports for column in ports]
        shape = self.keywords.get("matrix format", "full")
        if shape != "full":
            return [(row, column) for row, column in places if (row >= column if shape == "lower" else row <= column)]
        by_columns = self.ports == 2 and self.keywords.get("two-port data order", "21_12") == "21_12"
        return [(column, row) for row, column in places] if by_columns else places


def read_touchstone(text: str, file: str, name: str, gain: str = "") -> Sweep:
    """`gain` names a parameter other than S21."""
    network, passed_over = _parse(text, file), PassedOver()
    output, source = _path(network, gain)
    points = []
    for line, numbers in _records(network, passed_over):
        frequency = significant(numbers[0] * _HERTZ[network.unit], EXACT_DIGITS)
        if not 0 <= frequency <= definition("frequency_or_dc")["maximum"]:
            remedy = "Check the unit on the line that starts with #; without one, it is GHz."
            raise network.refusal(f"The frequency, {frequency:g} Hz, is out of range.", line, remedy)
        matrix = _scattering(network, numbers[1:], line)
        through, reflected = matrix[output, source], matrix[source, source]
        phase = math.degrees(cmath.phase(through))
        points.append(Point(line, frequency, decibels(abs(through)), phase, decibels(abs(reflected))))
    resistances = network.resistance(source), network.resistance(output)
    account = (
        f"Touchstone: {network.parameter.upper()}-parameters of {network.ports} ports, as {_FORMS[network.form]}.",
        f"Gain and phase are S{output}{source}, and reflection is S{source}{source}, "
        f"between {resistances[0]:g} Ω and {resistances[1]:g} Ω.",
    )
    return replace(
        sweep_of(points, file, name, passed_over), is_s21=True, port_resistances=resistances, reading=account
    )


def _parse(text: str, file: str) -> _Network:
    network, keyword = _Network(file), ""
    for number, raw in enumerate(text.lower().split("\n"), 1):
        line = raw.partition("!")[0].strip()
        if stated := re.fullmatch(r"\[(.*?)\]\s*(.*)", line):
            keyword = stated[1]
            network.keywords[keyword] = stated[2]
        elif line.startswith("#"):
            if not network.has_options:  # the standard has later ones ignored
                _read_options(network, line, number)
        elif keyword == "reference":
            network.keywords[keyword] += f" {line}"
        elif line and keyword not in ("begin information", "noise data", "end"):
            network.lines.append((number, _numbers(network, line, number)))
    if not network.lines or not network.has_options:
        missing = "data" if network.has_options else "line of options, such as `# Hz S RI R 50`"
        raise network.refusal(f"This Touchstone file has no {missing}.", 1)
    _read_keywords(network)
    return network


def _read_options(network: _Network, line: str, number: int) -> None:
    network.has_options = True
    options, _, resistances = re.sub(r"\br(?=[\s\d])", "=", line[1:], count=1).partition("=")
    values = [word for word in resistances.split() if word[0].isdigit()]
    for word in options.split() + [word for word in resistances.split() if word not in values]:
        if word in _HERTZ:
            network.unit = word
        elif word in _FORMS:
            network.form = word
        elif word == "s" or word in _RESPONSES:
            network.parameter = word
        else:
            raise network.refusal(
                f"The option {quoted(word)} is not known.", number, "Write them like `# Hz S RI R 50`."
            )
    if values:
        network.resistances = _numbers(network, " ".join(values), number)


def _read_keywords(network: _Network) -> None:
    keywords, suffix = network.keywords, _SUFFIX.search(network.file)
    _, first_numbers = network.lines[0]
    by_first_line = "1" if len(first_numbers) == _ONE_PORT_NUMBERS else "2"
    ports = keywords.get("number of ports") or (suffix and suffix[1]) or by_first_line
    if not re.fullmatch("[1-9][0-9]?", ports):
        raise network.refusal(f"{quoted(ports)} is not a number of ports.", 1)
    network.ports = int(ports)
    if keywords.get("reference", "").strip():
        network.resistances = _numbers(network, keywords["reference"], 1)
    if not all(resistance > 0 for resistance in network.resistances):
        raise network.refusal("The reference resistance must be greater than zero.", 1)
    for keyword, choices in _CHOICES_OF_KEYWORD.items():
        if keywords.get(keyword, choices[0]) not in choices:
            raise network.refusal(f"{quoted(keywords[keyword])} is not a known {keyword}.", 1)
    if "mixed-mode order" in keywords or (network.parameter != "s" and network.ports != 2):
        raise network.refusal("These parameters are not read.", 1, "Save the S-parameters of two ports, as .s2p.")


def _numbers(network: _Network, line: str, number: int) -> list[float]:
    """Some programs write the decimal comma of their locale, and some put commas between the numbers."""
    has_decimal_commas = "." not in line and not re.search(r",\s|,\S*,", line)
    words = line.replace(",", "." if has_decimal_commas else " ").split()
    for word in words:
        if not _NUMBER.fullmatch(word) or (word != "-inf" and abs(float(word)) > _LARGEST):
            raise network.refusal(f"{quoted(word)} is not a usable number.", number)
    return [float(word) for word in words]


def _path(network: _Network, gain: str) -> tuple[int, int]:
    """The ports of the output and of the source."""
    if network.ports == 1:
        raise network.refusal("A file of one port holds S11 alone, and no gain.", 1, "Save both ports, as .s2p.")
    named = re.fullmatch(r"s([1-9])([1-9])", gain.lower().strip() or "s21")
    if not named or named[1] == named[2] or int(max(named.groups())) > network.ports:
        remedy = f"Name a path between two of its {network.ports} ports, such as S21."
        raise network.refusal(f"The file has no gain {quoted(gain)}.", 1, remedy)
    return int(named[1]), int(named[2])


def _records(network: _Network, passed_over: PassedOver) -> Iterator[tuple[int, list[float]]]:
    """The numbers of each frequency. They may take several lines, but they end where a line does."""
    size = 1 + 2 * len(network.places)
    record: list[float] = []
    start, count, highest, in_noise = 0, 0, -math.inf, False
    for line, numbers in network.lines:
        if not record:
            start = line
            # In version 1, noise data follow unannounced, and start again from a lower frequency.
            in_noise = len(numbers) == _NOISE_NUMBERS and network.ports == 2 and (in_noise or numbers[0] <= highest)
        if in_noise:
            passed_over.add(line, "noise parameters")
            continue
        record += numbers
        if len(record) > size:
            break
        if len(record) == size:
            yield start, record
            count, highest, record = count + 1, max(highest, record[0]), []
        if count > MAX_ROWS:
            raise too_many_rows(network.file)
    if record:
        raise network.refusal(
            f"This frequency does not have the {size} numbers that {network.ports} ports need.", start
        )
    if (promised := network.keywords.get("number of frequencies", str(count))).lstrip("0") != str(count):
        raise network.refusal(f"The file promises {quoted(promised)} frequencies, and has {count}.", 1)


def _scattering(network: _Network, numbers: list[float], line: int) -> Matrix:
    matrix = {}
    for (row, column), first, second in zip(network.places, numbers[::2], numbers[1::2]):
        if math.isinf(second) or (network.form == "db" and first > MAX_GAIN_DB) or (network.form == "ma" and first < 0):
            raise network.refusal(f"{first:g} and {second:g} are not {_FORMS[network.form]}.", line)
        magnitude = 10 ** (first / 20) if network.form == "db" else first
        value = complex(first, second) if network.form == "ri" else cmath.rect(magnitude, math.radians(second))
        matrix[row, column] = value
        matrix.setdefault((column, row), value)  # half a matrix stands for a symmetrical one
    return matrix if network.parameter == "s" else _converted(network, matrix)


def _converted(network: _Network, matrix: Matrix) -> Matrix:
    """S = D·(M − 1)·(M + 1)⁻¹, where M is normalised to the ports, and D holds the signs of `_RESPONSES`."""
    signs = dict(enumerate(_RESPONSES[network.parameter], 1))
    if "version" in network.keywords:  # version 1 holds them normalised already
        scales = {port: network.resistance(port) ** (-sign / 2) for port, sign in signs.items()}
        matrix = {(row, column): value * scales[row] * scales[column] for (row, column), value in matrix.items()}
    m11, m12, m21, m22 = matrix[1, 1], matrix[1, 2], matrix[2, 1], matrix[2, 2]
    determinant = (m11 + 1) * (m22 + 1) - m12 * m21 or math.nan
    products = {
        (1, 1): (m11 - 1) * (m22 + 1) - m12 * m21,
        (1, 2): 2 * m12,
        (2, 1): 2 * m21,
        (2, 2): (m11 + 1) * (m22 - 1) - m12 * m21,
    }
    return {(row, column): signs[row] * product / determinant for (row, column), product in products.items()}
