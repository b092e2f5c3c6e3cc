import subprocess
import sys

import pytest


@pytest.fixture
def command():
    return [sys.executable, "-m", "gasp"]


@pytest.fixture
def gasp(command):
    """Runs the command on a program given through standard input."""

    def run(text, *arguments):
        return subprocess.run([*command, *arguments], input=text, capture_output=True, encoding="utf-8", timeout=60)

    return run
