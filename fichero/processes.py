"""Child processes, which do not outlive their supervisor even when it is killed."""

import os
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

import psutil

_SUPERVISOR = "FICHERO_SUPERVISOR_PID"


def become_supervisor() -> None:
    os.environ[_SUPERVISOR] = str(os.getpid())


def start_child(*arguments: str) -> subprocess.Popen[bytes]:
    """Run a `fichero` command of this very code. Ctrl-C reaches it only through this process."""
    code = str(Path(__file__).resolve().parents[1])
    search_path = os.pathsep.join(filter(None, (code, os.environ.get("PYTHONPATH"))))
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "fichero", *arguments],
        env={_SUPERVISOR: str(os.getpid()), **os.environ, "PYTHONPATH": search_path},
        # Not a new session, to which Linux would give a full share in spite of `step_aside`.
        process_group=0,
    )


def kill_with_children(child: subprocess.Popen[bytes]) -> None:
    """A job left running would keep the embedded database from stopping. It resumes later."""
    if child.poll() is None:
        descendants = psutil.Process(child.pid).children()
        child.kill()
        for each in descendants:
            with suppress(psutil.Error):
                each.kill()
        psutil.wait_procs(descendants, timeout=1)


def step_aside() -> None:
    """Let other processes have the processor first."""
    if sys.platform == "win32":
        psutil.Process().nice(psutil.BELOW_NORMAL_PRIORITY_CLASS)
    else:
        os.nice(10)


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
