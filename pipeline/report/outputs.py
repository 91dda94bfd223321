"""The report of several outputs: what is common comes once, and each other section comes once for each output."""

from typing import Any

import jinja2
from markupsafe import Markup

from ..analysis.summation import SPREAD_BOARDS
from ..designer.design import Design
from .context import report_context

_TOGETHER = "outputs"
_COMMON = ("schematic", "opamp", "bom", "assumptions", "spec", "signoff")


def outputs_context(design: Design, name: str) -> dict[str, Any]:
    """`sections` has keys such as "response-low", and `section(key)` gives any section's HTML."""
    whole = report_context(design, name)
    each = {output: report_context(one, name) for output, one in design.outputs.items()}
    titles: dict[str, str] = {}
    sources: dict[str, tuple[str, dict[str, Any]]] = {}
    for key in dict.fromkeys(key for context in each.values() for key in context["sections"]):
        if key in _COMMON:
            titles[key], sources[key] = whole["sections"][key], (key, {})
            if key == "opamp":
                for output in _checked_on_model(design):
                    titles[f"model-{output}"] = f"Maker's model: {output}"
                    sources[f"model-{output}"] = "model_check", each[output]
            continue
        if "response" in whole["sections"] and _TOGETHER not in titles:
            titles[_TOGETHER], sources[_TOGETHER] = "The outputs together", (_TOGETHER, {})
        for output, context in each.items():
            if key in context["sections"]:
                titles[f"{key}-{output}"] = f"{context['sections'][key]}: {output}"
                sources[f"{key}-{output}"] = key, context

    @jinja2.pass_environment
    def section(environment: jinja2.Environment, key: str) -> Markup:
        template, context = sources[key]
        return Markup(environment.get_template(f"{template}.html").render(context))

    return whole | {"sections": titles, "section": section, "spread_boards": SPREAD_BOARDS}


def _checked_on_model(design: Design) -> list[str]:
    return [name for name, one in design.outputs.items() if one.verification and one.verification.on_model]
