"""One seed gives one result, wherever its chunks run. Every cluster here is ours, on loopback."""

import os
import socket
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import pytest
from distributed import Client, LocalCluster

from capelin_lib.arrays.chunks import IN_FLIGHT, map_chunks
from capelin_lib.capsex import ConstantF, Escapement, Scenario, harvest_study
from capelin_lib.cli import executors, main

SCENARIO = Scenario(years=15, replicates=1100, seed=5)
RULES = [ConstantF(0.3), Escapement(0.3, among_herring=0.1)]


def local_cluster(workers):
    return LocalCluster(
        n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    )


@pytest.fixture(scope="module")
def cluster():
    with local_cluster(2) as cluster:
        yield cluster


@pytest.fixture(scope="module")
def serial():
    frame = harvest_study(SCENARIO, RULES).to_frame()
    # `equals` takes NaN for NaN.
    assert frame.count().sum() == 2 * 1100 * 6
    return frame


def test_two_processes_give_the_serial_result(serial):
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        assert harvest_study(SCENARIO, RULES, executor=pool).to_frame().equals(serial)


def test_dask_gives_the_serial_result(cluster, serial):
    with Client(cluster) as client:
        study = harvest_study(SCENARIO, RULES, executor=client.get_executor())
    assert study.to_frame().equals(serial)


def test_a_worker_killed_midway_changes_nothing(cluster, tmp_path):
    killed, here = str(tmp_path / "killed"), os.getpid()

    def rule(october):
        if october.year == 1998 and os.getpid() != here:
            try:
                os.mkdir(killed)
            except FileExistsError:
                pass
            else:
                os._exit(1)
        return 0.2 * october.maturing

    with Client(cluster) as client:
        before = set(client.run(os.getpid).values())
        study = harvest_study(SCENARIO, [*RULES, rule], executor=client.get_executor())
        client.wait_for_workers(2, timeout=60)
        assert len(before - set(client.run(os.getpid).values())) == 1
    assert study.to_frame().equals(harvest_study(SCENARIO, [*RULES, rule]).to_frame())


@pytest.mark.parametrize("command", ["capsex", "harvest --escapement 0.3"])
def test_the_command_prints_the_same_everywhere(cluster, command, tmp_path, capsys):
    (tmp_path / "s.toml").write_text("format = 1\nyears = 5\nreplicates = 600\n")
    printed = set()
    for where in ([], ["--workers", "2"], ["--scheduler", cluster.scheduler_address]):
        assert main([*command.split(), str(tmp_path / "s.toml"), "--runs", *where]) == 0
        printed.add(capsys.readouterr().out)
    assert len(printed) == 1
    assert printed.pop().count("\n") > 600


def test_a_scheduler_that_cannot_work_is_named(monkeypatch, capsys, tmp_path):
    monkeypatch.setattr(executors, "CONNECT_SECONDS", 1)
    command = ["capsex", "example:scenario", "-o", str(tmp_path / "out.csv"), "--scheduler"]
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        assert main([*command, f"tcp://127.0.0.1:{ours.getsockname()[1]}"]) == 2
    assert "cannot reach a Dask scheduler" in capsys.readouterr().err
    with local_cluster(0) as idle:
        assert main([*command, idle.scheduler_address]) == 2
    assert "has no workers" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_only_so_many_results_wait_and_they_come_in_order():
    started = []

    def work(chunk):
        started.append(chunk)
        time.sleep(0.01 * (chunk == 0))
        return chunk

    with ThreadPoolExecutor(2) as pool:
        for expected, chunk in enumerate(map_chunks(work, 3 * IN_FLIGHT, pool, progress=False)):
            assert chunk == expected
            assert len(started) <= chunk + IN_FLIGHT
    assert len(started) == 3 * IN_FLIGHT


def test_the_progress_bar_counts_chunks_on_standard_error(capsys):
    harvest_study(Scenario(years=2, replicates=600), RULES, progress=True)
    out, err = capsys.readouterr()
    assert not out
    assert "0/3" in err
