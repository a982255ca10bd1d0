"""Threads, progress, Ctrl-C and executors."""

import concurrent.futures
import fcntl
import multiprocessing
import os
import signal
import subprocess
import sys
import threading

import blastoff
import distributed
import pytest
from blastoff import _call

WALKER = "walker=12/4/0,altitude_km=600,inclination_deg=70,dynamics=j2"
GROUND = {"region": "California", "grid_km": 60, "swath_km": 1500, "days": 2}
TRADE = {"within_min": 150, "share": 0.9, "count": 1, "max_satellites": 14}
DETECTION = {"cloud": 0.3, "least_power_mw": 1, "starts": "afternoon"}
DURABLE = {"share": 0.3, "samples": 4000, "survive": "satellite", "node_times": "16:00"}
SYSTEM = {"scenarios": 10, "inclination_deg": 88, "passes": 1, "max_miss_km": 100}
# Each takes minutes.
ENDLESS = {
    "coverage": "coverage(region='land', grid_km=30, orbits='walker=400/20/1,altitude_km=600')",
    "design": "design(passes=2, samples=[100_000, 64, 1_000_000])",
    "plan": "plan(size=60, inclination_deg=70, dynamics='full', collect_days=200)",
    "trade": "trade(swath_km=500, within_min=20, max_satellites=300)",
}


@pytest.mark.parametrize("stage", ENDLESS)
def test_ctrl_c_ends_a_long_call_that_shows_progress_and_the_study_lives_on(stage):
    program = f"""
import blastoff, signal
signal.signal(signal.SIGINT, signal.default_int_handler)
study = blastoff.Study(progress=True)
try:
    study.{ENDLESS[stage]}
except blastoff.Interrupted as stop:
    print("best so far", stop.result.stopped_early, stop.result.proved)
except KeyboardInterrupt:
    print("no answer")
print(study.access(days=1).satellites)
"""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", program], **pipes) as child:
        try:
            shown = b""
            while not shown.endswith(b" s)"):
                byte = child.stderr.read(1)
                assert byte, shown
                shown += byte
            child.send_signal(signal.SIGINT)
            # The second call waits its turn, so this ends only if the first has really stopped.
            said = child.communicate(timeout=120)[0].decode()
        finally:
            child.kill()
    assert shown.startswith(f"\r{stage}".encode())
    assert said == ("best so far True False\n1\n" if stage == "trade" else "no answer\n1\n")


def test_ctrl_c_ends_the_installed_command(script):
    line = [script, "design", "--region=Chile", "--passes=2", "--samples=100000,64,1000000"]
    with subprocess.Popen(line, stderr=subprocess.PIPE) as child:
        try:
            assert child.stderr.readline().startswith(b"study")
            child.send_signal(signal.SIGINT)
            assert child.wait(timeout=60) == -signal.SIGINT
        finally:
            child.kill()


def test_other_threads_run_during_a_call(monkeypatch):
    # The waiting thread now comes back to Python only at the end, and never gives way unasked.
    monkeypatch.setattr(_call, "POLL_S", 600)
    study, done, turns = blastoff.Study(), threading.Event(), []

    def count():
        while not done.wait(0.001):
            turns.append(1)

    counter = threading.Thread(target=count)
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        counter.start()
        study.site(objective="timely", count=3)
        during = len(turns)
    finally:
        done.set()
        sys.setswitchinterval(interval)
        counter.join()
    assert during > 20


def test_calls_from_many_threads_keep_their_own_answers(fires):
    study = blastoff.Study(targets=fires)
    ask = lambda days: study.access(days=days).to_arrow()  # noqa: E731
    with concurrent.futures.ThreadPoolExecutor(6) as pool:
        together = list(pool.map(ask, range(1, 13)))
    assert together == [ask(days) for days in range(1, 13)]


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    options = {"n_workers": 2, "threads_per_worker": 1, "processes": True, "host": "127.0.0.1"}
    options |= {"dashboard_address": None, "local_directory": tmp_path_factory.mktemp("dask")}
    with distributed.LocalCluster(**options) as local, distributed.Client(local) as client:
        yield client


def tasks_done(client):
    return client.run(lambda dask_worker: (os.getpid(), dask_worker.state.executed_count))


def test_a_dask_cluster_of_two_processes_gives_the_answers_of_one(cluster, fires):
    fires.to_csv("fires.csv", index=False)
    for stage, inputs, arguments, table in (
        ("coverage", {"orbits": WALKER}, {}, "coverage"),
        ("coverage", {"elements": "builtin:reference", "targets": "fires.csv"}, {}, "coverage"),
        ("trade", {}, TRADE, "trade-coverage"),
        ("trade", {"targets": fires}, TRADE | {"satellite_cost": 5}, "trade-coverage"),
        ("trade", DETECTION, TRADE | DURABLE, "trade-coverage"),
        ("system", {"targets": fires}, SYSTEM, "system/download"),
    ):
        ask = getattr(blastoff.Study(**GROUND, **inputs), stage)
        alone = ask(**arguments)
        before = tasks_done(cluster)
        shared = ask(executor=cluster, **arguments)
        assert shared.to_dict() == alone.to_dict()
        assert shared.to_arrow(table).equals(alone.to_arrow(table))
        after = tasks_done(cluster)
        assert len({os.getpid(), *(pid for pid, _ in after.values())}) == 3
        assert all(after[worker][1] > before[worker][1] for worker in after)


def test_a_study_and_its_result_can_be_sent_to_a_worker(cluster, fires):
    study = blastoff.Study(targets=fires, days=1)
    sent_back = cluster.submit(blastoff.Study.site, study, count=1).result()
    assert sent_back.to_dict() == study.site(count=1).to_dict()


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_a_pool_of_processes_will_do_too(start):
    alone = blastoff.Study(orbits=WALKER, **GROUND).coverage()
    study = blastoff.Study(orbits=WALKER, out="out", **GROUND)
    with concurrent.futures.ProcessPoolExecutor(2, multiprocessing.get_context(start)) as pool:
        assert study.coverage(executor=pool, parts=3).to_dict() == alone.to_dict()
        # The workers were forked while the first call held the folder's lock.
        with open("out/.lock") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        assert study.coverage(executor=pool, within_min=30).within_min == 30


@pytest.mark.filterwarnings("ignore:the result of trade is not ok")
def test_a_time_limit_holds_for_the_workers_too(cluster):
    family = {"swath_km": 500, "within_min": 20, "max_satellites": 300, "days": 1}
    trade = blastoff.Study().trade(executor=cluster, time_limit_s=4, **family)
    assert trade.stopped_early and trade.unsearched.designs > 0


def test_a_workers_failure_is_raised_and_stores_nothing():
    class Broken:
        def submit(self, function):
            future = concurrent.futures.Future()
            future.set_exception(ConnectionError("the cluster is gone"))
            return future

    study = blastoff.Study(orbits=WALKER, **GROUND)
    with pytest.raises(ConnectionError):
        study.coverage(executor=Broken())
    assert (
        study.coverage().to_dict() == blastoff.Study(orbits=WALKER, **GROUND).coverage().to_dict()
    )
    with pytest.raises(blastoff.InputError, match="submit"):
        study.coverage(executor=4)
