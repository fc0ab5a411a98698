"""The GIL, progress and Ctrl-C. Each call here would run for hours if it did not stop."""

import io
import os
import signal
import subprocess
import sys
import threading

import pytest

import shoal

LONG = {"cells": 16, "end_time": 1e7, "threads": 1}


class Terminal(io.StringIO):
    """Its user presses Ctrl-C, on a thread that needs the GIL, once they have seen `awaited`."""

    def __init__(self, awaited):
        super().__init__()
        self.awaited, self.seen = awaited, threading.Event()
        threading.Thread(target=self.interrupt, daemon=True).start()

    def interrupt(self):
        self.seen.wait()
        os.kill(os.getpid(), signal.SIGINT)

    def isatty(self):
        return True

    def write(self, text):
        if self.awaited in text:
            self.seen.set()
        return super().write(text)


@pytest.fixture
def interrupted(monkeypatch):
    monkeypatch.setattr("shoal._display._PATIENCE", 0)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it

    def call(awaited, work):
        monkeypatch.setattr(sys, "stderr", Terminal(awaited))
        with pytest.raises(KeyboardInterrupt) as caught:
            work()
        assert sys.stderr.getvalue().endswith((" \r", "\n"))  # no bar is left
        return caught.value

    yield call
    signal.signal(signal.SIGINT, before)


def endless(task):
    while True:
        pass


@pytest.mark.parametrize(
    ("awaited", "work"),
    [
        ("% ", lambda: shoal.run("vortex", **LONG)),
        ("% ", lambda: shoal.Solver("vortex", **LONG).advance_to(1e7)),
        ("shoal.verify", shoal.verify),
        ("shoal.reproduce", shoal.reproduce),
        ("shoal.explore", lambda: shoal.explore(solver=endless, timeout=1e7, threads=2)),
        ("riemann", lambda: shoal.suite("sh -c 'sleep 9999'", cases="riemann", timeout=1e7)),
    ],
)
def test_a_long_call_shows_progress_and_stops_at_ctrl_c(interrupted, awaited, work):
    interrupted(awaited, work)


def test_a_stopped_run_says_how_to_resume(interrupted, tmp_path):
    stop = interrupted("shoal.run", lambda: shoal.run("vortex", out=tmp_path, **LONG))
    assert f"add resume to continue from {tmp_path}" in stop.__notes__[0]
    interrupted("resuming", lambda: shoal.run("vortex", out=tmp_path, resume=True, **LONG))


def test_ctrl_c_inside_a_function_stops_the_study():
    tasks = []

    def stopped(task):
        tasks.append(task)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        shoal.suite(stopped, cases=["riemann", "ritter"], quick=True)
    assert len(tasks) == 1


def test_a_run_leaves_the_gil_to_other_threads():
    """With so long an interval, a thread that holds the GIL is never made to hand it over."""
    started, interval = threading.Event(), sys.getswitchinterval()
    solver, main = shoal.Solver("vortex", quiet=True, **LONG), threading.get_ident()

    def interrupt():
        started.wait()
        signal.pthread_kill(main, signal.SIGUSR1)

    before = signal.signal(signal.SIGUSR1, lambda *_: 1 / 0)
    threading.Thread(target=interrupt, daemon=True).start()
    sys.setswitchinterval(1000)
    try:
        with pytest.raises(ZeroDivisionError):
            started.set()
            solver.advance_to(1e7)
    finally:
        sys.setswitchinterval(interval)
        signal.signal(signal.SIGUSR1, before)
    assert solver.steps > 0


@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_forked_child_can_run_after_its_parent_has_used_threads():
    options = {"cells": 256, "end_time": 0.002, "threads": 2, "format": "none", "sampling": "point"}
    assert shoal.run("vortex", **options)
    if (child := os.fork()) == 0:
        signal.alarm(120)
        os._exit(not shoal.run("vortex", **options))
    assert os.waitpid(child, 0)[1] == 0


def test_python_can_end_while_a_daemon_thread_runs():
    script = f"""
import threading, time, shoal
class Slow:
    def __del__(self, sleep=time.sleep):
        sleep(0.3)  # the thread polls while the interpreter ends
slow, solver = Slow(), shoal.Solver("vortex", **{LONG})
threading.Thread(target=solver.advance_to, args=[1e7], daemon=True).start()
time.sleep(0.05)
"""
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
