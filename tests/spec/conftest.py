"""Fixtures that write a spec to a file and load it."""

import pytest

from filterwright.errors import SpecError
from filterwright.spec import load_spec

RESPONSE = "response: {band: lowpass, family: butterworth, order: 4, cutoff: 10 kHz}\n"


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def load(write):
    """Loads YAML text. With `more`, a sound response takes line 1 and `more` starts on line 2."""
    return lambda text=RESPONSE, more="": load_spec(write("spec.yaml", text + more if more else text))


@pytest.fixture
def problems(load):
    def problems(*args, **kwargs):
        with pytest.raises(SpecError) as caught:
            load(*args, **kwargs)
        assert caught.value.exit_code == 2
        assert all(problem.remedy and problem.file and problem.line for problem in caught.value.problems)
        return caught.value.problems

    return problems


@pytest.fixture
def refusal(problems):
    """The only problem of a spec, as it is printed, without the folder."""

    def refusal(*args, **kwargs):
        (problem,) = problems(*args, **kwargs)
        return str(problem).replace(problem.file, problem.file.replace("\\", "/").rpartition("/")[2], 1)

    return refusal
