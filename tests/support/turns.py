"""Keeps other processes' writes in step with a test, however fast or slow the machine is."""

import threading
from contextlib import contextmanager

import psycopg

from catalog.models.locks import WRITE_LOCK
from tests.support.processes import eventually


@contextmanager
def writers_held(conninfo="", **parameters):
    """Gives a function that lets each waiting writer make one transaction."""
    with psycopg.connect(conninfo, autocommit=True, **parameters) as connection:
        connection.execute("SELECT pg_advisory_lock(%s)", [WRITE_LOCK])
        # The lock is granted in order of arrival, and this joins the queue at its end.
        yield lambda: connection.execute(
            "SELECT pg_advisory_unlock(%(lock)s), pg_advisory_lock(%(lock)s)", {"lock": WRITE_LOCK}
        )


def turns_until(take_turn, condition):
    eventually(lambda: take_turn() and condition(), 120)


def turn_cut_short(take_turn, kill, seconds):
    """At most one more transaction starts before the kill, which may fall inside it."""
    timer = threading.Timer(seconds, kill)
    timer.start()
    take_turn()
    timer.join()
