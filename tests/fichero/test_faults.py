"""Real processes, killed at seeded moments while people work."""

import random
import signal
import sys
import threading
import time
from contextlib import suppress
from urllib.parse import urlsplit

import psutil
import pytest
from filelock import FileLock

from tests.support.disk import small_disk
from tests.support.processes import Installation, eventually
from tests.support.service import (
    assert_consistent,
    books,
    database_url,
    descendant,
    descendants,
    editors_at_work,
    first_administrator,
    query,
    titles_stored,
)
from tests.support.turns import turn_cut_short, turns_until, writers_held

pytestmark = [
    pytest.mark.processes,
    pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's mounts and limits"),
]
RECORDS = 2000


@pytest.fixture(scope="module")
def fichero():
    made = Installation(FICHERO_BACKUP_DAYS="0")
    try:
        with small_disk(made) as made.full_disk:
            made.run("add_organisation", "e1", "Escuela Uno")
            made.server = made.serve()
            made.visitor = first_administrator(made.server)
            made.run("add_organisation", "e2", "Escuela Dos")
            yield made
    finally:
        made.remove()


@pytest.fixture
def chance():
    return random.Random(10)


def start_import(fichero, word, library):
    (fichero.home / f"{word}.mrc").write_bytes(books(word, RECORDS))
    return fichero.start("import_records", f"{word}.mrc", "--library", library)


def kill_runners(fichero):
    """A second one may have been started while the first was slow to take the job."""
    for runner in descendants(fichero.server, "run_jobs"):
        with suppress(psutil.NoSuchProcess):
            runner.kill()


def more_saves(saved):
    before = len(saved)
    eventually(lambda: len(saved) > before + 3)


def assert_each_once(fichero, word, saved):
    """A save that was cut off before its answer may be there too, but never twice."""
    stored = titles_stored(fichero, word)
    assert set(saved) <= set(stored)
    assert len(stored) == len(set(stored))
    eventually(lambda: fichero.visitor.total(word) == len(stored))


def import_states(fichero):
    return {state for (state,) in query(database_url(fichero), "SELECT state FROM catalog_import")}


def postmaster(fichero):
    return psutil.Process(int((fichero.home / "postgres/postmaster.pid").read_text().split()[0]))


def test_killed_imports_end_whole_and_undoubled_beside_editors(fichero, chance):
    upload = fichero.visitor.upload("e2", books("Subido", RECORDS))
    with editors_at_work(fichero.visitor, "e1", "Tecleado") as saved:
        with writers_held(database_url(fichero)) as take_turn:
            importer = start_import(fichero, "Importado", "e1")
            turns_until(take_turn, lambda: titles_stored(fichero, "Importado"))
            turn_cut_short(take_turn, importer.kill, chance.random() / 5)

            start = threading.Thread(target=fichero.visitor.post, args=[upload + "start"])
            start.start()
            turns_until(take_turn, lambda: titles_stored(fichero, "Subido"))
            turn_cut_short(take_turn, lambda: kill_runners(fichero), chance.random() / 5)
            assert importer.wait() < 0
            for word in ("Importado", "Subido"):
                assert len(titles_stored(fichero, word)) < RECORDS
        start.join()
        # The same file twice at once, while the worker takes the upload up again.
        again = [fichero.start("import_records", "Importado.mrc", "--library", "e1") for _ in "12"]
        assert [each.wait(240) for each in again] == [0, 0]
        eventually(lambda: import_states(fichero) == {"failed", "done"}, 120)

    assert_each_once(fichero, "Tecleado", saved)
    for word in ("Importado", "Subido"):
        assert_each_once(fichero, word, [f"{word} {n}" for n in range(RECORDS)])
    assert query(database_url(fichero), "SELECT count(*) FROM catalog_item") == [(2 * RECORDS,)]


def test_no_acknowledged_save_is_lost_whichever_process_is_killed(fichero, chance):
    def kill_the_service():
        fichero.server.kill()
        fichero.server = fichero.serve(port=urlsplit(fichero.server.address).port)

    blows = [
        lambda: descendant(fichero.server, "worker").kill(),
        lambda: descendant(fichero.server, "--multiprocessing-fork").kill(),
        lambda: postmaster(fichero).kill(),
        lambda: next(
            e for e in postmaster(fichero).children() if "walwriter" in str(e.cmdline())
        ).kill(),
        kill_the_service,
    ]
    chance.shuffle(blows)
    with editors_at_work(fichero.visitor, "e1", "Porfiado") as saved:
        more_saves(saved)
        for blow in blows:
            time.sleep(chance.random() / 2)
            blow()
            more_saves(saved)
            eventually(lambda latest=saved[-1]: fichero.visitor.total(latest))
    assert_each_once(fichero, "Porfiado", saved)


def test_a_killed_rebuild_and_damaged_files_leave_an_index_that_mends_itself(fichero, chance):
    def generations():
        return {each for each in (fichero.home / "index").iterdir() if each.is_dir()}

    [sound], total = generations(), fichero.visitor.total("")
    with FileLock(fichero.home / "index/write.lock"):  # so that it cannot finish first
        indexer = fichero.start("reindex")
        eventually(lambda: generations() - {sound})
        time.sleep(chance.random() / 4)
        indexer.kill()
        indexer.wait()
    assert fichero.visitor.total("") == total

    for path in sound.glob("titles/*.term"):
        with path.open("r+b") as file:
            file.write(chance.randbytes(path.stat().st_size // 2))
    for path in sound.glob("titles/*.idx"):
        path.write_bytes(b"")
    fichero.visitor.total("importado")
    eventually(lambda: sound not in generations())
    eventually(lambda: fichero.visitor.total("") == total)
    assert len(generations()) == 1


def test_a_full_disk_stops_writes_without_harm_and_they_go_on_once_there_is_room(fichero):
    fichero.run("add_organisation", "e3", "Escuela Tres")
    with editors_at_work(fichero.visitor, "e2", "Apretado") as saved:
        with writers_held(database_url(fichero)) as take_turn:
            importer = start_import(fichero, "Desbordado", "e3")
            turns_until(take_turn, lambda: titles_stored(fichero, "Desbordado"))
            importer.send_signal(signal.SIGSTOP)  # or it might finish before the disk is full
        with fichero.full_disk():
            importer.send_signal(signal.SIGCONT)
            assert importer.wait(120) == 1
            time.sleep(2)
        more_saves(saved)
    fichero.run("import_records", "Desbordado.mrc", "--library", "e3")

    assert_each_once(fichero, "Apretado", saved)
    assert_each_once(fichero, "Desbordado", [f"Desbordado {n}" for n in range(RECORDS)])


def test_after_all_that_verify_finds_nothing(fichero):
    assert_consistent(fichero)
    assert not import_states(fichero) & {"running", "waiting"}
