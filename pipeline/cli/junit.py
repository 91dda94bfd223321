"""Results as JUnit XML."""

import os
import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from xml.etree import ElementTree

from .console import notes, placed
from .outcome import Outcome
from .selection import path_within

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def junit_xml(outcomes: Sequence[Outcome]) -> bytes:
    """A suite for each spec, with a case for the design and one for each requirement. It holds no times."""
    root = ElementTree.Element("testsuites", name="filterwright")
    root.extend(map(_suite, outcomes))
    for element in (root, *root):
        for count, tag in (("tests", "testcase"), ("failures", "failure"), ("errors", "error")):
            element.set(count, str(len(list(element.iter(tag)))))
    ElementTree.indent(root)
    text = _NOT_IN_XML.sub("\ufffd", ElementTree.tostring(root, "unicode"))
    return f'<?xml version="1.0" encoding="utf-8"?>\n{text}\n'.encode()


def _suite(outcome: Outcome) -> ElementTree.Element:
    spec = path_within(outcome.path, Path.cwd())
    suite = ElementTree.Element("testsuite", name=spec)
    said: dict[str, list[str]] = defaultdict(list)
    for severity, problem in placed(outcome):
        said[severity].append(str(problem).replace(f"{Path.cwd()}{os.sep}", ""))
    design = ElementTree.SubElement(suite, "testcase", name="design", classname=spec, file=spec)
    if said["error"]:
        ElementTree.SubElement(design, "error", message=said["error"][0]).text = "\n".join(said["error"])
    caveats = [f"caveat: {text}" for text in said["caveat"]]
    ElementTree.SubElement(design, "system-out").text = "\n".join([notes(outcome), *caveats, *said["warning"]])
    advice = iter(said["fail"])  # one for each miss, in the same order
    for row in outcome.summary.rows if outcome.summary else ():
        case = ElementTree.SubElement(suite, "testcase", name=row.name, classname=spec, file=spec)
        if not row.passed:
            message = f"{row.value}; it must be {row.limit}"
            ElementTree.SubElement(case, "failure", message=message).text = next(advice, message)
    if outcome.strict and outcome.summary:
        case = ElementTree.SubElement(suite, "testcase", name="caveats", classname=spec, file=spec)
        if said["caveat"]:
            ElementTree.SubElement(case, "failure", message=said["caveat"][0]).text = "\n".join(said["caveat"])
    return suite
