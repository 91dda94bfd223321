import pytest
from cli.terminal import design_once, in_process


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a command line in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)
    design_once(monkeypatch)
    for name in ("GITHUB_ACTIONS", "GITHUB_STEP_SUMMARY", "FILTERWRIGHT_DEBUG"):
        monkeypatch.delenv(name, raising=False)
    return lambda line: in_process(line, capsys)
