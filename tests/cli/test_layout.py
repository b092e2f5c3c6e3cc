"""The command prints what clingo prints, and exits as it does."""

import json
import re
import subprocess
import sys

import pytest

# `python -m clingo` has a main loop of its own, which ignores incmode.
CLINGO = [sys.executable, "-c", "import sys, clingo; sys.exit(clingo.clingo_main(type('A', (), {})(), sys.argv[1:]))"]
FORCED = "1 { a; b } 1. :- a. #minimize { 2@1 : b; 1@0,x : b }. #show b/0."
COUNTER = "#include <incmode>. #show query/1. #program check(t). :- query(t), t<2."
CASES = [
    ("a.", ""),
    ("a. :- a.", ""),
    ("a(.", ""),
    ("#show.", "0"),
    ("{a;b}.", "-q"),
    ("{a;b}.", "0 -q"),
    ("{a;b}. #show.", "3 --quiet=1"),
    ('p("x\\"\\\\\\né").', "0"),
    (FORCED, ""),
    (FORCED, "-q2,0"),
    (FORCED + "{c}.", "--opt-mode=optN -q"),
    (FORCED, "--opt-mode=ignore 0"),
    (COUNTER, "0"),
    (COUNTER, "-c imax=1"),
]


def clingo(text, *arguments):
    return subprocess.run([*CLINGO, *arguments], input=text, capture_output=True, encoding="utf-8")


def layout(output):
    return re.sub(r"\d+\.\d+", "T", re.sub(r"\w+ version [\d.]+", "VERSION", output))


@pytest.mark.parametrize(("text", "arguments"), CASES)
def test_text_is_laid_out_as_clingos(gasp, text, arguments):
    ours, theirs = gasp(text, *arguments.split()), clingo(text, *arguments.split())
    assert (layout(ours.stdout), ours.returncode) == (layout(theirs.stdout), theirs.returncode)


@pytest.mark.parametrize(("text", "arguments"), CASES)
def test_json_holds_what_clingos_does(gasp, text, arguments):
    ours, theirs = (run(text, "--outf=2", *arguments.split()).stdout for run in (gasp, clingo))
    assert json.loads(layout(ours).replace(": T", ": 0")) == json.loads(layout(theirs).replace(": T", ": 0"))


@pytest.mark.parametrize("option", ["-V0", "--outf=1", "--outf=3"])
@pytest.mark.parametrize("text", [FORCED, ":- not a. a :- a."])
def test_the_other_layouts_are_clingos(gasp, text, option):
    assert layout(gasp(text, option).stdout) == layout(clingo(text, option).stdout)
