"""Against a real Dask cluster, on loopback."""

import os
import signal
import socket
import subprocess
import sys

import pytest

import gasp
from gasp.parallel import pools

distributed = pytest.importorskip("distributed")
QUEENS = "#const n=8. 1 { q(R,1..n) } 1 :- R=1..n. :- q(R,C), q(S,C), R<S. :- q(R,C), q(S,D), R<S, S-R=|C-D|."
LOOPBACK = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}


@pytest.fixture(scope="module")
def client():
    with distributed.LocalCluster(n_workers=2, **LOOPBACK) as cluster, distributed.Client(cluster) as client:
        yield client


def test_the_command_counts_on_a_cluster(client):
    command = [sys.executable, "-m", "gasp", "0", "-q", f"--cluster={client.scheduler.address}"]
    run = subprocess.run(command, input=QUEENS, capture_output=True, text=True, timeout=120)
    assert (run.returncode, run.stderr) == (30, "")
    assert "Models       : 92\n" in run.stdout


def test_a_cluster_finds_the_optimum(client):
    text = QUEENS + "#minimize { R*C,R : q(R,C) }."
    assert list(gasp.solve(text, executor=client))[-1].cost == list(gasp.solve(text))[-1].cost


def test_a_worker_killed_in_an_enumeration_loses_and_repeats_nothing(client):
    victim = next(iter(client.run(os.getpid).values()))
    seen = []
    for model in gasp.solve("{ p(1..13) }.", executor=client.get_executor()):
        seen.append(frozenset(model.strings()))
        if len(seen) == 1000:
            os.kill(victim, signal.SIGTERM if os.name == "nt" else signal.SIGKILL)
    assert len(seen) == len(set(seen)) == 2**13


def test_an_unreachable_scheduler_is_a_clear_error(monkeypatch):
    monkeypatch.setattr(pools, "_CONNECTION_SECONDS", 0.3)
    with socket.socket() as reserved:  # bound and not listening, so the port is ours and refuses
        reserved.bind(("127.0.0.1", 0))
        with pytest.raises(gasp.InputError, match="cannot reach a Dask scheduler"):
            list(gasp.solve("{a}.", arguments=[f"--cluster=127.0.0.1:{reserved.getsockname()[1]}"]))


def test_a_cluster_without_workers_is_a_clear_error(monkeypatch):
    monkeypatch.setattr(pools, "_CONNECTION_SECONDS", 1)
    with distributed.LocalCluster(n_workers=0, **LOOPBACK) as empty, pytest.raises(gasp.InputError, match="no workers"):
        list(gasp.solve("{a}.", arguments=[f"--cluster={empty.scheduler_address}"]))


def test_losing_the_scheduler_is_an_error_and_no_hang(client):
    with distributed.Client(client.scheduler.address, set_as_default=False) as own:
        models = gasp.solve("{ p(1..100) }.", executor=own)
        next(models)
    with pytest.raises(gasp.Error, match="scheduler was lost"):
        list(models)


def test_a_missing_extra_is_a_clear_error(monkeypatch, client):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(gasp.InputError, match=r"gasp-asp\[dask\]"):
        list(gasp.solve("{a}.", arguments=[f"--cluster={client.scheduler.address}"]))
