import pytest
from harness import write_atsp


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("CUDA_VISIBLE_DEVICES", "")


@pytest.fixture
def matrix(tmp_path):
    """An asymmetric instance whose bound proves nothing, so that runs do not end early."""
    return write_atsp(tmp_path / "matrix.atsp", 80)
