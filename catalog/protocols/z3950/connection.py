"""Requests and responses over one socket, all under one deadline."""

import socket
from contextlib import suppress
from functools import cache
from pathlib import Path
from threading import Lock
from typing import Any

from catalog.files.encodings.decoder import decode_text
from catalog.protocols import failures
from catalog.protocols.deadline import Deadline
from catalog.protocols.targets import LARGEST_REPLY
from catalog.protocols.z3950.framing import PROTOCOL, read_message
from catalog.records.problems import ProblemError, gettext_noop

Fields = dict[str, Any]

_CHUNK = 1 << 16
_FINISHED, _SECURITY_VIOLATION = 0, 5
_WIDEST_NUMBER = 40  # bits
_compiling = Lock()


def codec() -> Any:
    with _compiling:  # searches start together, and the grammar's parser is not thread-safe
        return _compiled()


@cache
def _compiled() -> Any:
    import asn1tools  # slow to import, and most processes never need it

    return asn1tools.compile_files(str(Path(__file__).with_name("messages.asn")), "ber")


class Connection:
    def __init__(self, host: str, port: int, deadline: Deadline) -> None:
        self._deadline = deadline
        self._received = bytearray()
        self._is_in_session = False
        try:
            self._socket = socket.create_connection((host, port), deadline.left())
        except TimeoutError:
            raise failures.too_slow(deadline.seconds) from None
        except (OSError, UnicodeError) as error:
            raise failures.unreachable(error) from None

    def ask(self, service: str, request: Fields) -> Fields:
        """`service` is "init", "search" or "present"."""
        self._is_in_session = False
        try:
            self._socket.settimeout(self._deadline.left())
            self._socket.sendall(codec().encode("Message", (f"{service}Request", request)))
            kind, response = _decoded(read_message(self._read, LARGEST_REPLY))
        except TimeoutError:
            raise failures.too_slow(self._deadline.seconds) from None
        except OSError:
            raise failures.hung_up() from None
        if kind != f"{service}Response":
            raise _interruption(kind, response)
        self._is_in_session = response.get("accepted", True)
        return response

    def close(self) -> None:
        """Says goodbye if the server is listening, without waiting for it to answer."""
        with self._socket, suppress(OSError):
            if self._is_in_session:
                self._socket.setblocking(False)
                self._socket.send(codec().encode("Message", ("close", {"reason": _FINISHED})))

    def _read(self, count: int) -> bytes:
        while len(self._received) < count:
            self._socket.settimeout(self._deadline.left())
            if not (chunk := self._socket.recv(_CHUNK)):
                raise failures.hung_up()
            self._received += chunk
        taken = bytes(self._received[:count])
        del self._received[:count]
        return taken


def number(value: int) -> int:
    """BER puts no bound on an integer."""
    if value < 0 or value.bit_length() > _WIDEST_NUMBER:
        raise failures.garbled(PROTOCOL)
    return value


def _decoded(message: bytes) -> tuple[str, Fields]:
    try:
        kind, fields = codec().decode("Message", message)
    except Exception:  # on bad input asn1tools raises IndexError and others besides its own
        raise failures.garbled(PROTOCOL) from None
    return kind, fields


def _interruption(kind: str, fields: Fields) -> ProblemError:
    if kind == "accessChallenge" or fields.get("reason") == _SECURITY_VIOLATION:
        return failures.not_admitted()
    if kind != "close":
        return failures.garbled(PROTOCOL)
    explanation = failures.quoted(decode_text(bytes(fields.get("explanation", b"")[:1000])))
    message = gettext_noop("The server ended the session (%(detail)s).")
    return ProblemError.of("closed", message, detail=explanation or number(fields["reason"]))
