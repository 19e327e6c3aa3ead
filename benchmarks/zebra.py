"""Debian's Zebra with its stock MARC 21 profile, searched through YAZ's own client library."""

import ctypes
import ctypes.util
import socket
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_CONFIGURATION = """\
profilePath: .:/usr/share/idzebra-2.0/tab
modulePath: {modules}
attset: bib1.att
recordType: grs.marcxml.marc21
encoding: UTF-8
storeData: 1
storeKeys: 1
rank: rank-1
"""
_FACETS = b"zebra::facet::author:p:20,subject-heading:p:20"


def index(folder: Path, records: Path) -> float:
    """Seconds to index the file."""
    modules = next(Path("/usr/lib").glob("*/idzebra-2.0/modules"))
    (folder / "zebra.cfg").write_text(_CONFIGURATION.format(modules=modules))
    started = time.perf_counter()
    subprocess.run(["zebraidx", "update", records], cwd=folder, check=True, capture_output=True)
    return time.perf_counter() - started


class Client:
    def __init__(self, port: int) -> None:
        self._yaz = yaz = ctypes.CDLL(ctypes.util.find_library("yaz"))
        yaz.ZOOM_connection_new.restype = yaz.ZOOM_connection_search_pqf.restype = ctypes.c_void_p
        yaz.ZOOM_resultset_record.restype = ctypes.c_void_p
        yaz.ZOOM_record_get.restype = ctypes.c_char_p
        address = f"127.0.0.1:{port}/Default".encode()
        self._connection = ctypes.c_void_p(yaz.ZOOM_connection_new(address, 0))
        yaz.ZOOM_connection_option_set(self._connection, b"preferredRecordSyntax", b"xml")

    def search(self, words: list[str]) -> int:
        """Ranked hits for all the words: twenty records, and the author and subject facets."""
        yaz = self._yaz
        terms = " ".join(f"@attr 1=1016 @attr 2=102 {word}" for word in words)
        query = ("@and " * (len(words) - 1) + terms).encode()
        found = ctypes.c_void_p(yaz.ZOOM_connection_search_pqf(self._connection, query))
        hits = int(yaz.ZOOM_resultset_size(found))
        if hits:
            yaz.ZOOM_resultset_records(found, None, 0, min(hits, 20))
            yaz.ZOOM_resultset_option_set(found, b"elementSetName", _FACETS)
            facets = ctypes.c_void_p(yaz.ZOOM_resultset_record(found, 0))
            if b"<facet" not in (yaz.ZOOM_record_get(facets, b"xml", None) or b""):
                raise RuntimeError(f"Zebra gave no facets for {words}")
        yaz.ZOOM_resultset_destroy(found)
        return hits


@contextmanager
def serving(folder: Path) -> Iterator[Client]:
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]
    command = ["zebrasrv", "-S", "-v", "none", f"tcp:127.0.0.1:{port}"]
    with subprocess.Popen(command, cwd=folder) as server:
        try:
            time.sleep(1)
            yield Client(port)
        finally:
            server.kill()
