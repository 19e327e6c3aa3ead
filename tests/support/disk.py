"""A disk that a test can fill under an installation's processes."""

import os
import subprocess
from contextlib import contextmanager, suppress

import psutil


@contextmanager
def small_disk(fichero):
    """Gives a context manager inside which writes fail. Call it before the first command."""
    mount = ["mount", "-t", "tmpfs", "-o", "size=256m,mode=711", "tmpfs", fichero.home]
    if subprocess.run(mount, capture_output=True).returncode:
        yield lambda: _size_limited(fichero)
        return
    try:
        yield lambda: _filled(fichero.home / "ballast")
    finally:
        fichero.stop()
        subprocess.run(["umount", "--lazy", fichero.home], check=True)


@contextmanager
def _filled(ballast):
    with ballast.open("wb", buffering=0) as file, suppress(OSError):
        while True:
            file.write(bytes(1 << 20))
    try:
        yield
    finally:
        ballast.unlink()


@contextmanager
def _size_limited(fichero):
    """For accounts that may not mount: no file of the account's running processes can grow.

    Under root, PostgreSQL has an account of its own and is not limited.
    """

    def limit(size):
        for process in fichero.processes():
            with suppress(psutil.NoSuchProcess):
                if process.uids().real == os.getuid():
                    process.rlimit(psutil.RLIMIT_FSIZE, (size, psutil.RLIM_INFINITY))

    limit(1)
    try:
        yield
    finally:
        limit(psutil.RLIM_INFINITY)
