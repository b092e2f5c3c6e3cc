import json
import subprocess
import sys

import clingo
import pytest

CONFLICT = "t(1..2).\n{ a(X) } :- t(X).\n:- a(1).\n:- not a(1).\n:- a(2)."


def test_the_version_says_that_the_kernel_is_compiled(gasp):
    assert "Kernel: compiled" in gasp("", "--version").stdout


def test_help_lists_options_and_hides_the_hidden(gasp):
    text = gasp("", "--help").stdout
    assert "--var-order" in text
    assert "kappa" in text
    assert "--budget" not in text


def test_a_small_run_imports_nothing_slow():
    script = "import sys; from gasp.cli.command import run; run(['--outf=2']); print(*sys.modules, file=sys.stderr)"
    program = "p(1..2). { q(X) } :- p(X). :- q(1), not q(2)."
    modules = subprocess.run([sys.executable, "-c", script], input=program, capture_output=True, text=True).stderr
    bare = subprocess.check_output([sys.executable, "-c", "import sys; print(*sys.modules)"], text=True)
    slow = {"argparse", "concurrent", "dataclasses", "gasp.parallel", "inspect", "json", "lark", "pathlib", "threading"}
    assert "gasp.engine" in modules
    assert slow & set(modules.split()) - set(bare.split()) == set()


def test_a_tuning_option_gets_a_note(gasp):
    run = gasp("a.", "--configuration=crafty")
    assert run.returncode == 30
    assert "--configuration only tunes" in run.stderr


def test_warnings_can_be_switched_off(gasp):
    assert gasp("a :- b.").stderr
    assert gasp("a :- b.", "--warn=none").stderr == ""


def test_the_well_founded_model_is_printed(gasp):
    text = "a. b :- not c. c :- not b. d :- not a."
    assert gasp(text, "--well-founded", "-V0").stdout == "True: a\nUndefined: b c\n"
    report = json.loads(gasp(text, "--well-founded", "--outf=2").stdout)
    assert (report["True"], report["Undefined"]) == (["a"], ["b", "c"])


def test_a_query_prints_only_its_cautious_instances(gasp):
    assert gasp("p(1). 1 { p(2); p(3) } 1. p(X)?", "-V0").stdout == "p(1)\nSATISFIABLE\n"


def test_consequences_are_counted(gasp):
    models = json.loads(gasp("1 { a; b } 1.", "-e", "brave", "-q", "--outf=2").stdout)["Models"]
    assert (models["Brave"], models["Consequences"]["True"]) == ("yes", 2)


@pytest.mark.parametrize("option", ["--text", "--output=intermediate"])
def test_clingo_solves_the_ground_output(gasp, tmp_path, option):
    run, path = gasp("{ p(1..3) }. :- p(X), p(X+1).", option), tmp_path / "ground"
    path.write_text(run.stdout)
    control = clingo.Control(["0"])
    control.load(str(path))
    control.ground()
    assert (run.returncode, len(list(control.solve(yield_=True)))) == (0, 5)


def test_statistics_are_printed(gasp):
    assert "Conflicts" in gasp("{a}.", "--stats").stdout
    assert "instances" in json.loads(gasp("{a}.", "--stats", "--outf=2").stdout)["Stats"]


def test_explain_names_the_conflicting_lines(gasp):
    run = gasp(CONFLICT, "--explain")
    assert run.returncode == 20
    assert ":3:1: :- a(1)." in run.stdout
    assert [each["Line"] for each in json.loads(gasp(CONFLICT, "--explain", "--outf=2").stdout)["Conflict"]][-1] == 4


@pytest.mark.parametrize("workers", ["1", "2"])
def test_why_shows_a_derivation(gasp, workers):
    report = json.loads(gasp("rain. wet :- rain. #show.", "--why=wet", "-t", workers, "--outf=2").stdout)
    assert "rain" in report["Why"]["wet"]


def test_the_same_seed_gives_the_same_output(gasp):
    text = "1 { c(N,a;N,b;N,c) } 1 :- N=1..6. :- c(N,C), c(N+1,C)."
    assert gasp(text, "5", "-V0", "--seed=3").stdout == gasp(text, "5", "-V0", "--seed=3").stdout
