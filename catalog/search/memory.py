"""Gives freed memory back to the system."""

import ctypes
import sys

_LIBC = ctypes.CDLL(None) if sys.platform == "linux" else None


def release_freed_memory() -> None:
    """glibc keeps what each thread frees for that thread's own heap, and every index writer starts
    new threads, so a long import would keep growing. Other C libraries have no such call."""
    if trim := getattr(_LIBC, "malloc_trim", None):
        trim(0)
