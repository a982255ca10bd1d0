"""The manual's Python runs, and prints what the manual says."""

import os
import re
import subprocess
import sys
from pathlib import Path


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S)


def run(*line):
    done = subprocess.run(line, capture_output=True, text=True)
    assert done.returncode == 0 and "Warning" not in done.stderr, done.stderr
    return done.stdout


def run_python(page):
    Path("page.py").write_text("\n".join(blocks(page, "python")))
    return run(sys.executable, "page.py")


def test_the_tutorial_prints_what_it_shows_and_its_commands_run(root, script, monkeypatch):
    page = root / "docs/tutorial.md"
    monkeypatch.setenv("PATH", f"{Path(script).parent}{os.pathsep}{os.environ['PATH']}")
    run("sh", "-ec", "".join(blocks(page, "sh")))
    assert run_python(page) == "".join(blocks(page, "text"))
    assert "8 overflights" in Path("from-python/report.html").read_text()


def test_the_python_pages_examples_run(root):
    assert "walker" in run_python(root / "docs/python.md")
