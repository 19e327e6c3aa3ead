"""Other catalogues on loopback: YAZ's test server, Zebra, and peers that misbehave."""

import os
import shutil
import socket
import socketserver
import subprocess
import tempfile
import threading
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest

LOOPBACK = "127.0.0.1"
ZEBRA_USER, ZEBRA_PASSWORD = "lector", "secreto-z"
_ZEBRA_FILES = {
    "records.abs": """
        encoding utf-8
        attset bib1.att
        esetname F @
        marc usmarc.mar
        melm 010$a LC-card-number
        melm 020$a ISBN
        melm 022$a ISSN
        melm 082$a Dewey-classification
        melm 100 Author
        melm 245 Title
        melm 650 Subject-heading
    """,
    "default.idx": """
        index w
        completeness 0
        position 1
        charmap letters.chr
    """,
    "letters.chr": r"""
        encoding utf-8
        lowercase {0-9}{a-z}áéíóúñ
        uppercase {0-9}{A-Z}ÁÉÍÓÚÑ
        space {\001-\040},.:;-
    """,
    "cql.properties": """
        set.dc = info:srw/cql-context-set/1/dc-v1.1
        set.bath = http://zing.z3950.org/cql/bath/2.0/
        index.dc.title = 1=4
        index.dc.creator = 1=1003
        index.dc.subject = 1=21
        index.dc.classification = 1=13
        index.bath.isbn = 1=7
        index.bath.issn = 1=8
        index.bath.lccn = 1=9
        relation.eq = 2=3
        position.any = 3=3
        structure.* = 4=1
        truncation.right = 5=1
        truncation.none = 5=100
    """,
    "zebra.cfg": """
        profilePath: .:/usr/share/idzebra-2.0/tab
        attset: bib1.att
        recordType: grs.marcxml.records
        encoding: utf-8
        storeData: 1
    """,
    "server.xml": """
        <yazgfs><server>
          <config>zebra.cfg</config>
          <cql2rpn>cql.properties</cql2rpn>
          <retrievalinfo>
            <retrieval syntax="usmarc" name="F">
              <backend syntax="usmarc" name="F">
                <marc inputformat="marc" inputcharset="utf-8"
                      outputformat="marc" outputcharset="{charset}"/>
              </backend>
            </retrieval>
            <retrieval syntax="xml" name="marcxml" identifier="info:srw/schema/1/marcxml-v1.1">
              <backend syntax="usmarc" name="F">
                <marc inputformat="marc" inputcharset="utf-8" outputformat="marcxml"/>
              </backend>
            </retrieval>
          </retrievalinfo>
        </server></yazgfs>
    """,
}


@contextmanager
def dead_port():
    """Held by this process, with nothing listening."""
    with socket.socket() as held:
        held.bind((LOOPBACK, 0))
        yield held.getsockname()[1]


@contextmanager
def ztest():
    with tempfile.TemporaryDirectory() as folder, _serving(["yaz-ztest"], folder) as port:
        yield port


@contextmanager
def zebra(iso2709, charset="utf-8", with_password=False):
    """Serves the records as the database `libros`, over Z39.50 and SRU."""
    with tempfile.TemporaryDirectory() as folder:
        files = {name: text.replace("{charset}", charset) for name, text in _ZEBRA_FILES.items()}
        if with_password:
            files["zebra.cfg"] += f"passwd: passwords\nperm.{ZEBRA_USER}: r"
            files["passwords"] = f"{ZEBRA_USER}:{ZEBRA_PASSWORD}"
        for name, text in files.items():
            lines = (line.strip() + "\n" for line in text.strip().splitlines())
            Path(folder, name).write_text("".join(lines), encoding="utf-8")
        Path(folder, "records.mrc").write_bytes(iso2709)
        indexing = [_program("zebraidx"), "-d", "libros", "update", "records.mrc"]
        subprocess.run(indexing, cwd=folder, check=True, capture_output=True)
        with _serving(["zebrasrv", "-f", "server.xml"], folder) as port:
            yield port


@contextmanager
def peer(behave):
    """`behave` is given the socket of each visitor."""

    class Handler(socketserver.BaseRequestHandler):
        def handle(self):
            with suppress(OSError):
                behave(self.request)

    with socketserver.ThreadingTCPServer((LOOPBACK, 0), Handler) as server:
        server.daemon_threads = True
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server.server_address[1]
        finally:
            server.shutdown()


@contextmanager
def web_peer(answer):
    """`answer` takes a request's parameters and gives a body, or (status, headers, body)."""

    def behave(visitor):
        with visitor.makefile("rb") as request:
            target = request.readline().split()[1].decode()
            while request.readline().strip():
                pass
        reply = answer(dict(parse_qsl(urlsplit(target).query)))
        status, headers, body = reply if isinstance(reply, tuple) else (200, {}, reply)
        body = body if isinstance(body, bytes) else body.encode()
        headers = {"Content-Length": len(body), "Connection": "close", **headers}
        lines = [f"HTTP/1.1 {status} X", *(f"{name}: {value}" for name, value in headers.items())]
        visitor.sendall("\r\n".join([*lines, "", ""]).encode() + body)

    with peer(behave) as port:
        yield f"http://{LOOPBACK}:{port}/service"


def saying(*replies):
    """Answers each request with the next reply, then hangs up."""

    def behave(visitor):
        for reply in replies:
            visitor.recv(65536)
            visitor.sendall(reply)

    return behave


def silent(visitor):
    while visitor.recv(65536):
        pass


def trickling(start):
    """Begins a reply, and adds a byte every so often for as long as anyone listens."""

    def behave(visitor):
        visitor.recv(65536)
        visitor.sendall(start)
        while True:
            visitor.sendall(b"a")
            time.sleep(0.02)

    return behave


def _program(name):
    if not shutil.which(name):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
    return name


@contextmanager
def _serving(command, folder):
    with dead_port() as port:
        command = [_program(command[0]), *command[1:], "-l", "log", f"tcp:{LOOPBACK}:{port}"]
    with subprocess.Popen(command, cwd=folder) as process:
        try:
            while not _is_listening(port):
                assert process.poll() is None, Path(folder, "log").read_text()
                time.sleep(0.02)
            yield port
        finally:
            process.kill()


def _is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex((LOOPBACK, port)) == 0
