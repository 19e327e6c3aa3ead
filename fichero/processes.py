"""Keeps the children of `fichero serve` from outliving it, even when it is killed."""

import os
import threading
import time

import psutil

_SUPERVISOR = "FICHERO_SUPERVISOR_PID"


def become_supervisor() -> None:
    os.environ[_SUPERVISOR] = str(os.getpid())


def leave_with_supervisor() -> None:
    if pid := os.environ.get(_SUPERVISOR):
        threading.Thread(target=_watch, args=[int(pid)], daemon=True).start()


def _watch(pid: int) -> None:
    try:
        supervisor = psutil.Process(pid)
        while supervisor.is_running() and supervisor.status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.2)
    except psutil.NoSuchProcess:
        pass
    os._exit(1)
