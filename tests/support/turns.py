"""Keeps other processes' writes in step with a test, however fast or slow the machine is."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import psycopg
from django.db import connections

from catalog.models.locks import WRITE_LOCK
from catalog.models.sql import select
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


@contextmanager
def lock_held(*key):
    """By another connection to the test's database, as another process would hold it."""
    other = connections.create_connection("default")
    arguments = "%s" if len(key) == 1 else "%s, %s::int"
    try:
        with other.cursor() as cursor:
            cursor.execute(f"SELECT pg_advisory_lock({arguments})", key)
            yield
            cursor.execute("SELECT pg_advisory_unlock_all()")
    finally:
        other.close()


def in_a_thread(work):
    """Gives a Future. The thread has its own connection, so use `transactional_db`."""

    def run():
        try:
            return work()
        finally:
            connections.close_all()

    pool = ThreadPoolExecutor(1)
    future = pool.submit(run)
    pool.shutdown(wait=False)
    return future


def waiting_for_locks():
    [(count,)] = select(
        "SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND NOT granted "
        "AND database = (SELECT oid FROM pg_database WHERE datname = current_database())"
    )
    return count


def turns_until(take_turn, condition):
    eventually(lambda: take_turn() and condition(), 120)


def turn_cut_short(take_turn, kill, seconds):
    """At most one more transaction starts before the kill, which may fall inside it."""
    timer = threading.Timer(seconds, kill)
    timer.start()
    take_turn()
    timer.join()
