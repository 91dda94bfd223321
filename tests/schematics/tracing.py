"""Reads a picture's SVG as an engineer would: by its strokes, its dots and the nearest label. Lengths are in points."""

import math
import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import cache
from itertools import combinations, pairwise
from pathlib import Path
from xml.etree import ElementTree

import matplotlib
from PIL import ImageFont

FONT = ImageFont.truetype(Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf"), 200)
CLEARANCE = 1.0
DESIGNATOR = re.compile(r"[RCLU]\d+|Rs|Load")


def box_of(points):
    xs, ys = zip(*points)
    return min(xs), min(ys), max(xs), max(ys)


def gap(one, other):
    return math.hypot(max(one[0] - other[2], other[0] - one[2], 0), max(one[1] - other[3], other[1] - one[3], 0))


@cache
def ink(text, anchor):
    return FONT.getbbox(text, anchor={"start": "ls", "middle": "ms", "end": "rs"}[anchor])


class Text:
    def __init__(self, group):
        self.lines = [line.text for line in group]
        scale, corners = float(group.get("font-size")) / FONT.size, []
        for line in group:
            left, top, right, bottom = (edge * scale for edge in ink(line.text, group.get("text-anchor")))
            x, y = float(line.get("x")), float(line.get("y"))
            corners += [(x + left, y + top), (x + right, y + bottom)]
        self.box = box_of(corners)


@cache
def strokes_of(path):
    """Runs of points. An arc is an inductor's half turn."""
    runs = []
    for command, arguments in re.findall(r"([MLa])([^MLa]*)", path):
        numbers = [float(number) for number in arguments.replace(",", " ").split()]
        if command == "M":
            runs.append([])
        if command == "a":
            x, y = runs[-1][-1]
            runs[-1] += [(x + numbers[0], y - numbers[1]), (x + numbers[-2], y + numbers[-1])]
        else:
            runs[-1].append(tuple(numbers))
    return runs


class Shape:
    def __init__(self, group):
        self.kind = group.get("data-symbol")
        self.moves = {
            name: [float(number) for number in numbers.split()]
            for name, numbers in re.findall(r"(\w+)\((.*?)\)", group.get("transform"))
        }
        self.strokes = [run for child in group for run in strokes_of(child.get("d", ""))]
        radii = [float(child.get("r")) for child in group if child.get("r")]
        self.points = [point for run in self.strokes for point in run] + [(r, r) for r in radii + [-r for r in radii]]
        self.origin = self.placed((0, 0))
        self.box = box_of(map(self.placed, self.points))

    def placed(self, point):
        scaled = complex(*(value * factor for value, factor in zip(point, self.moves.get("scale", (1, 1)))))
        result = scaled * 1j ** round(self.moves.get("rotate", [0])[0] / 90) + complex(*self.moves["translate"])
        return round(result.real, 1), round(result.imag, 1)

    def outline(self):
        """Boxes that cover it; an amplifier's follow the slopes."""
        if self.kind not in ("opamp", "fda"):
            return [self.box]
        (_, _), (_, half), (length, _), *_ = self.strokes[0]
        slices = [((length * n / 8, half * (1 - n / 8)), (length * (n + 1) / 8, -half * (1 - n / 8))) for n in range(8)]
        return [box_of(map(self.placed, corners)) for corners in slices + self.strokes[1:]]

    def pins(self):
        """Name and place. An amplifier's are told apart by the signs that are drawn in it."""
        if self.kind not in ("opamp", "fda"):
            axis = [point for point in self.points if point[1] == 0]
            return [("", self.placed(min(axis))), ("", self.placed(max(axis)))]
        plus_signs = sorted(
            (run[0][0], (run[0][1] + run[1][1]) / 2)
            for run in self.strokes
            if len(run) == 2 and abs(run[0][0] - run[1][0]) < 0.01
        )
        plus = plus_signs[0][1]
        pins = [("+", (0, plus)), ("-", (0, -plus))]
        if self.kind == "opamp":
            pins.append(("out0", max(self.points)))
        else:
            y = math.copysign(plus, plus_signs[1][1])
            x = max(point[0] for point in self.points if point[1] == y)
            pins += [("out0", (x, y)), ("out1", (x, -y)), ("vocm", (0, 0))]
        return [(name, self.placed(point)) for name, point in pins]


@dataclass
class Drawing:
    wires: list  # as boxes without thickness
    shapes: list
    texts: list
    frames: list
    view: tuple

    def of_kind(self, *kinds):
        return [shape for shape in self.shapes if shape.kind in kinds]

    def wires_at(self, point):
        x, y = point
        return [wire for wire in self.wires if wire[0] <= x <= wire[2] and wire[1] <= y <= wire[3]]

    def named(self):
        """Each part with its label: a designator belongs to the nearest symbol."""
        parts = self.of_kind("R", "C", "L", "opamp", "fda")
        labels = [text for text in self.texts if DESIGNATOR.match(text.lines[0])]
        owners = [min(parts, key=lambda part: gap(part.box, text.box)) for text in labels]
        assert Counter(owners) == Counter(parts), [text.lines for o, text in zip(owners, labels) if owners.count(o) > 1]
        return list(zip(owners, labels))


def read(picture):
    root = ElementTree.fromstring(picture.svg)
    x, y, width, height = map(float, root.get("viewBox").split())
    drawing = Drawing([], [], [], [], (x, y, x + width, y + height))
    for child in root:
        if child.get("d"):
            drawing.wires.append(box_of((round(x, 1), round(y, 1)) for x, y in strokes_of(child.get("d"))[0]))
        elif child.get("data-symbol"):
            drawing.shapes.append(Shape(child))
        elif child.get("font-size"):
            drawing.texts.append(Text(child))
        else:
            x, y, width, height = (float(child.get(name)) for name in ("x", "y", "width", "height"))
            drawing.frames.append((x, y, x + width, y + height))
    return drawing


def collisions(drawing):
    """Labels that touch anything, symbols that touch each other, and whatever leaves the picture."""
    edges = [
        box_of(ends)
        for left, top, right, bottom in drawing.frames
        for ends in pairwise([(left, top), (right, top), (right, bottom), (left, bottom), (left, top)])
    ]
    obstacles = drawing.wires + edges + [box for shape in drawing.shapes for box in shape.outline()]
    found = [(text.lines, box) for text in drawing.texts for box in obstacles if gap(text.box, box) < CLEARANCE]
    found += [(a.lines, b.lines) for a, b in combinations(drawing.texts, 2) if gap(a.box, b.box) < CLEARANCE]
    found += [(a.kind, b.kind, a.box) for a, b in combinations(drawing.shapes, 2) if gap(a.box, b.box) < CLEARANCE]
    for shape in drawing.of_kind("R", "C", "L", "source", "opamp", "fda"):
        left, top, right, bottom = shape.box
        inside = (left + 4, top + 1, right - 4, bottom - 1) if shape.kind == "fda" else shrunk(shape.box)
        found += [(shape.kind, wire) for wire in drawing.wires if gap(wire, inside) == 0]
    corners = [corner for box in obstacles + [text.box for text in drawing.texts] for corner in (box[:2], box[2:])]
    return found + [("outside", corner) for corner in corners if gap(corner + corner, drawing.view)]


def shrunk(box):
    return box[0] + 1, box[1] + 1, box[2] - 1, box[3] - 1


def crossings(drawing):
    """Places where two wires pass over each other."""
    pairs = [(a, b) for a in drawing.wires for b in drawing.wires if a[0] < b[0] == b[2] < a[2] and b[1] < a[1] < b[3]]
    return {(b[0], a[1]) for a, b in pairs} - {dot.origin for dot in drawing.of_kind("junction")}


def _members(drawing):
    """What is attached to the wires, and where."""
    members = [(shape.kind, shape.origin) for shape in drawing.of_kind("ground", "vmid")]
    members += [("source", point) for shape in drawing.of_kind("source") for _, point in shape.pins()]
    for shape, text in drawing.named():
        ref = DESIGNATOR.match(text.lines[0])[0]
        assert ref == "Load" or ref[0] == {"opamp": "U", "fda": "U"}.get(shape.kind, shape.kind)
        members += [(f"{ref} {pin}".strip(), point) for pin, point in shape.pins()]
    for port in drawing.of_kind("port"):
        members.append((f"port {min(drawing.texts, key=lambda text: gap(text.box, port.box)).lines[0]}", port.origin))
    for text in drawing.texts:
        if re.fullmatch(r"[a-z]\d?", text.lines[0]):
            members.append((f"node {text.lines[0]}", min(drawing.wires, key=lambda wire: gap(wire, text.box))[:2]))
    return members


def _joins(drawing, terminals):
    """Groups of wires that touch. Every junction must have a dot, and no wire may end in the air."""
    dots = {dot.origin for dot in drawing.of_kind("junction")}
    for point in dots | {end for wire in drawing.wires for end in (wire[:2], wire[2:])}:
        wires = drawing.wires_at(point)
        ends = [end for wire in wires for end in (wire[:2], wire[2:]) if end != point]
        ways = {(x > point[0], x < point[0], y > point[1], y < point[1]) for x, y in ends}
        assert (len(ways) > 2) == (point in dots), f"a dot is missing or stray at {point}"
        assert len(ways) > 1 or point in terminals, f"a wire ends in the air at {point}"
        yield wires


def nets(drawings):
    """What each net joins. Grounds are one net, and so are like-lettered ports in different rows."""
    parent, attached = {}, []

    def root(item):
        while item in parent:
            item = parent[item]
        return item

    def join(first, *others):
        for other in others:
            if root(other) != root(first):
                parent[root(other)] = root(first)

    for row, drawing in enumerate(drawings):
        members = _members(drawing)
        for wires in _joins(drawing, {point for name, point in members if not name.startswith("node")}):
            join(*((row, wire) for wire in wires))
        for name, point in members:
            wires = drawing.wires_at(point)
            assert wires, f"{name} is not connected"
            continues = re.fullmatch(r"port [A-T][+−]?", name)
            if continues or name in ("ground", "vmid"):
                join(name, (row, wires[0]))
            if not continues:
                attached.append((name, (row, wires[0])))
    found = defaultdict(set)
    for name, wire in attached:
        found[root(wire)].add(name)
    return sorted(map(sorted, found.values()))
