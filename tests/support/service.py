"""Using a real `fichero serve` as people do, and looking straight into its database."""

import json
import re
import threading
from contextlib import contextmanager, suppress

import httpx
import psutil
import psycopg

from fichero.embedded import EmbeddedPostgres
from tests.catalog.staff.editor.tools import Editor
from tests.support.network import PASSWORD, book, file_bytes
from tests.support.processes import eventually


class Visitor(httpx.Client):
    """Takes the arguments of Django's test client, so that `Editor` can use it."""

    def __init__(self, address, cookies=None):
        super().__init__(base_url=address, cookies=cookies, timeout=30, trust_env=False)

    def get(self, url, query=None):
        return super().get(url, params=query)

    def post(self, url, data=None, headers=None, files=None):
        token = {"X-CSRFToken": self.cookies.get("csrftoken", "")}
        return super().post(url, data=data, files=files, headers=token | (headers or {}))

    def total(self, words):
        """None while the service cannot say."""
        with suppress(httpx.TransportError):
            response = self.get("/api/search", {"q": words})
            return response.json()["total"] if response.is_success else None

    def catalogue(self, library, title):
        """Whether the service said that the new record was saved."""
        try:
            editor = Editor(self, "new_record", library, format="marc21")
            return editor.drop("245").add(("245", f"00$a{title}")).post().status_code == 200
        except (httpx.TransportError, AssertionError):
            return False

    def upload(self, library, content):
        sent = self.post(f"/staff/o/{library}/uploads/", files={"files": ("libros.mrc", content)})
        return sent.headers["Location"]


def first_administrator(server):
    """Signed in, through the link that the server printed."""
    visitor = Visitor(server.address)
    link = re.search(r"/staff/link/\w+", server.printed)[0]
    visitor.get(link)
    account = {"username": "admin", "password1": PASSWORD, "password2": PASSWORD}
    names = {"first_name": "Dirección", "network_name": "Red"}
    response = visitor.post(link, account | names)
    assert response.status_code == 302, response.text
    return visitor


@contextmanager
def editors_at_work(visitor, library, word, count=3):
    """Gives the titles of the acknowledged saves, a list that grows."""
    saved, finished = [], threading.Event()

    def edit(number):
        with Visitor(visitor.base_url, visitor.cookies) as own:
            for attempt in range(10_000):
                if own.catalogue(library, title := f"{word} {number}x{attempt}"):
                    saved.append(title)
                if finished.wait(0.4):
                    return

    threads = [threading.Thread(target=edit, args=[number]) for number in range(count)]
    for thread in threads:
        thread.start()
    try:
        yield saved
    finally:
        finished.set()
        for thread in threads:
            thread.join()


def books(word, count):
    return file_bytes(
        [book(f"{word} {n}", f"952 ## $p{word}{n}", number=f"{word}{n}") for n in range(count)]
    )


def database_url(fichero):
    parameters = EmbeddedPostgres(fichero.home).parameters()
    return "postgresql://{user}:{password}@/{dbname}?host={host}&port={port}".format(**parameters)


def query(url, statement, *parameters):
    with psycopg.connect(url, autocommit=True) as connection:
        return connection.execute(statement, parameters or None).fetchall()


def titles_stored(fichero, word):
    found = query(
        database_url(fichero),
        "SELECT described->>'title_proper' FROM catalog_catalogrecord "
        "WHERE starts_with(described->>'title_proper', %s)",
        word,
    )
    return sorted(title for (title,) in found)


def descendants(process, *words):
    """The processes under this one that have these words in their command line."""
    found = []
    for child in psutil.Process(process.pid).children(recursive=True):
        with suppress(psutil.Error):
            if set(words) <= set(child.cmdline()):
                found.append(child)
    return found


def descendant(process, *words):
    """The first of those, once there is one."""
    return eventually(lambda: descendants(process, *words))[0]


def assert_consistent(fichero):
    assert json.loads(fichero.run("verify", "--json", check=False).stdout)["faults"] == []
