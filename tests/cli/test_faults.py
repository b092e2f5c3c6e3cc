"""However a run ends, it ends cleanly."""

import json
import os
import signal
import subprocess
import sys
from subprocess import PIPE

import pytest

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and terminals")
# Unsatisfiable, and far too hard to prove so.
SCHUR = "1 { in(X,1..5) } 1 :- X=1..161. :- in(X,P), in(Y,P), in(X+Y,P), X<=Y."
MOST_SCHUR = SCHUR.removeprefix("1 ") + "#maximize { 1,X : in(X,P) }."
ENDLESS = "n(1..100000).\nhit :- n(A), n(B), n(C), A*A*A + B*B*B - C*C*C = 0."


def start(command, text, *arguments, stderr=PIPE):
    process = subprocess.Popen([*command, *arguments], stdin=PIPE, stdout=PIPE, stderr=stderr, text=True)
    process.stdin.write(text)
    process.stdin.close()
    return process


@pytest.mark.parametrize(
    "arguments", [["missing.lp"], ["."], ["--nonsense"], ["-c", "n=("], ["--why=1"], ["--text", "--well-founded"]]
)
def test_bad_input_gets_a_message_and_exit_65(gasp, arguments):
    run = gasp("a.", *arguments)
    assert run.returncode == 65
    assert "error" in run.stderr
    assert "Traceback" not in run.stderr


def test_json_is_valid_whatever_strings_hold(gasp):
    report = json.loads(gasp('p("\t\x01\x7f é \u2028 \\\\ \\"").', "--outf=2").stdout)
    assert report["Call"][0]["Witnesses"][0]["Value"] == ['p("\t\x01\x7f é \u2028 \\\\ \\"")']


@pytest.mark.parametrize("text", [SCHUR, ENDLESS])
def test_a_time_limit_stops_any_phase(gasp, text):
    run = gasp(text, "--time-limit=0.3", "--outf=2")
    report = json.loads(run.stdout)
    assert (run.returncode, report["Result"], report["TIME LIMIT"]) == (1, "UNKNOWN", 1)


def test_a_profile_is_printed_after_a_time_limit(gasp):
    assert json.loads(gasp(ENDLESS, "--time-limit=1", "--profile", "--outf=2").stdout)["Profile"][0]["Line"] == 2


@posix
def test_a_time_limit_stops_a_wait_for_input(command):
    with subprocess.Popen([*command, "--time-limit=0.1"], stdin=PIPE, stdout=PIPE, stderr=PIPE) as process:
        assert process.wait(30) == 1


@posix
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_keeps_the_best_answer(command, number):
    with start(command, MOST_SCHUR, "--outf=2", "-q1,0") as process:
        head = ""
        while "Costs" not in head:
            head += process.stdout.readline() or pytest.fail(head)
        process.send_signal(number)
        report = json.loads(head + process.stdout.read())
    best = report["Call"][0]["Witnesses"][-1]
    assert (process.returncode, report["INTERRUPTED"], report["Models"]["Costs"]) == (11, 1, [-len(best["Value"])])


def test_a_closed_pipe_ends_quietly(command):
    with start(command, "{ p(1..100) }.", "0") as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.wait(30), process.stderr.read()) == (1, "")


@pytest.mark.skipif(sys.platform != "linux", reason="the limit works on Linux only")
def test_running_out_of_memory_names_the_rule(gasp):
    run = gasp("n(1..100000).\np(f(X,Y)) :- n(X), n(Y).", "--memory-limit=60", "--outf=2")
    assert (run.returncode, json.loads(run.stdout)["Result"]) == (33, "UNKNOWN")
    assert ":2:1: error: out of memory" in run.stderr


@posix
def test_a_terminal_shows_progress_and_a_pipe_does_not(command, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    screen, terminal = os.openpty()
    with start(command, SCHUR, stderr=terminal) as process:
        os.close(terminal)
        shown = b""
        while b"conflicts" not in shown:
            shown += os.read(screen, 1000)
        process.terminate()
        assert "\x1b" not in process.stdout.read()
    os.close(screen)
