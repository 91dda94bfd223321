"""The published JSON Schemas."""

from importlib import resources


def schema_text(name: str) -> str:
    """The schema of a "spec", a "design" or a "lock"."""
    return resources.files("filterwright.schemas").joinpath(f"{name}.schema.json").read_text("utf-8")
