"""What the tests share. They run against the installed wheel."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pandas
import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def lacks():
    """Skips a test for what is missing, unless nothing may be skipped."""
    return pytest.fail if os.environ.get("BLASTOFF_SKIP_NOTHING") else pytest.skip


@pytest.fixture
def shared(lacks):
    """The path of a reference file, which may not be redistributed."""

    def find(name):
        path = ROOT.parent / "shared" / name
        if not path.exists():
            lacks(f"{path} is absent")
        return path

    return find


@pytest.fixture
def fires():
    """Synthetic."""
    return pandas.DataFrame(
        {
            "name": ["Ridge", "Canyon", "Tundra"],
            "latitude_deg": [44.6, 36.2, 63.6],
            "longitude_deg": [-110.5, -112.3, -152.7],
        }
    )


@pytest.fixture
def script():
    """The command that the wheel installs."""
    return str(Path(sys.executable).with_name("blastoff"))


@pytest.fixture
def command(script):
    """Runs that command, and gives its JSON."""

    def run(line):
        done = subprocess.run([script, *line.split(), "--json"], capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    return run
