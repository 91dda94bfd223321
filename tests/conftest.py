"""How the tests are shared out among processes."""

import pytest
from helpers import EXAMPLES

from filterwright.cli import collect_seldom

_EXAMPLE_NAMES = [path.stem for path in EXAMPLES]


def pytest_configure(config):
    config.addinivalue_line("markers", "xdist_group(name): runs in one process with the others of that name")
    collect_seldom()  # as the command does


@pytest.hookimpl(tryfirst=True)  # before pytest-xdist reads the marks
def pytest_collection_modifyitems(items):
    """A process keeps the designs that it has made, so all tests of one example go together. The rest go by file."""
    for item in items:
        if item.get_closest_marker("xdist_group") is None:
            name = item.callspec.params.get("name") if hasattr(item, "callspec") else None
            item.add_marker(pytest.mark.xdist_group(name if name in _EXAMPLE_NAMES else item.module.__name__))
