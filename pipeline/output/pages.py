"""Renders the HTML pages other than the report."""

from importlib import resources
from pathlib import Path
from typing import Any

import jinja2

from ..spec.problems import refused
from ..version import VERSION


def render_page(name: str, templates: Path | None, **content: Any) -> str:
    """A file of the same name in `templates` takes the place of ours."""
    folders = [*([templates] if templates else []), Path(str(resources.files("filterwright.templates")))]
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(folders),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    try:
        return environment.get_template(name).render(version=VERSION, **content)
    except (jinja2.TemplateError, UnicodeDecodeError) as error:
        if templates is None:
            raise
        file, line = getattr(error, "filename", None) or str(templates), getattr(error, "lineno", None)
        raise refused(f"The page {name} cannot be made: {error}.", "Correct the template.", file, line) from None
