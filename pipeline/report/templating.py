"""Our Jinja templates, with a house style laid over them."""

import pickle
import re
import traceback
from contextlib import suppress
from importlib import resources
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from ..errors import Problem, SpecError
from ..version import VERSION
from .filters import FILTERS

OURS = "filterwright"  # an override extends ours as "filterwright/report.html"
# WeasyPrint breaks a paragraph after its first word when only the space at its end would overflow the line.
_TRAILING_SPACE = re.compile(r"(?<![ \n])[ \n]++(?=</(?:p|li|td)>)")


class _CompiledTemplates(jinja2.FileSystemBytecodeCache):
    """Compiling takes longer than rendering, so the code is kept in Jinja's folder among the user's temporary files.

    Jinja notices a changed source. A file that cannot be read or written only costs the time of compiling.
    """

    def load_bytecode(self, bucket: jinja2.bccache.Bucket) -> None:
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            super().load_bytecode(bucket)

    def dump_bytecode(self, bucket: jinja2.bccache.Bucket) -> None:
        with suppress(OSError):
            super().dump_bytecode(bucket)


def render_template(name: str, context: dict[str, Any], house: Path | None = None) -> str:
    """`context` gains `stylesheet`: report.css, then the house's house.css."""
    if house and not house.is_dir():
        raise SpecError([Problem("There is no such folder of templates.", "Check the path.", file=str(house))])
    ours = jinja2.FunctionLoader(_our_text)
    theirs = [jinja2.FunctionLoader(lambda file: _house_source(house / file))] if house else []
    loader = jinja2.ChoiceLoader([*theirs, ours, jinja2.PrefixLoader({OURS: ours})])
    environment = _environment(loader)
    sheets = ["report.css", *(["house.css"] if house and (house / "house.css").is_file() else [])]
    stylesheet = "\n".join(loader.get_source(environment, sheet)[0] for sheet in sheets)
    environment.globals.update(context, stylesheet=Markup(stylesheet.replace("</", "<\\/")))
    try:
        return _TRAILING_SPACE.sub("", environment.get_template(name).render())
    except Exception as error:
        if house and (problem := _house_problem(error, house)):
            raise SpecError([problem]) from None
        raise


def _environment(loader: jinja2.BaseLoader) -> jinja2.Environment:
    environment = jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined)
    environment.filters.update(FILTERS)
    with suppress(OSError, RuntimeError):  # Jinja refuses a folder that another user could write to
        pattern = f"filterwright-{VERSION}-jinja-{jinja2.__version__}-%s.cache"
        environment.bytecode_cache = _CompiledTemplates(pattern=pattern)
    return environment


def _our_text(name: str) -> str | None:
    file = resources.files("filterwright.templates").joinpath(name)
    return file.read_text("utf-8") if file.is_file() else None


def _house_source(path: Path) -> tuple[str, str, None] | None:
    if not path.is_file():
        return None
    try:
        return path.read_text("utf-8-sig"), str(path), None
    except (OSError, UnicodeDecodeError):
        problem = Problem("This file cannot be read as text.", "Save it as UTF-8.", file=str(path), line=1)
        raise SpecError([problem]) from None


def _house_problem(error: Exception, house: Path) -> Problem | None:
    """The innermost line of the house's own templates that led to `error`. Jinja puts these in the traceback."""
    if isinstance(error, SpecError):
        return None
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if not frame.filename.endswith(".py")]
    theirs = [frame for frame in frames if Path(frame.filename).is_relative_to(house) and "<" not in frame.filename]
    remedy = "Correct the template, or remove it to use the built-in one."
    if not theirs:  # one of ours may have missed a macro that the house's macros.html lacks
        lacking = isinstance(error, jinja2.TemplateError)
        return Problem(f"The templates do not fit together: {error}.", remedy, file=str(house)) if lacking else None
    if isinstance(error, RecursionError):
        reason = f'it includes or extends itself, where the built-in one is "{OURS}/{Path(theirs[-1].filename).name}"'
    elif isinstance(error, jinja2.TemplateNotFound):
        reason = f"there is no template {error.name}"
    else:
        reason = str(getattr(error, "message", error)).rstrip(".")
    return Problem(f"The template is broken: {reason}.", remedy, file=theirs[-1].filename, line=theirs[-1].lineno)
