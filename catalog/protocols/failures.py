"""What goes wrong with a peer, whatever the protocol, in plain words."""

import socket
import ssl

from catalog.files.encodings.charsets import clean
from catalog.records.problems import ProblemError, gettext_noop

_LONGEST_QUOTATION = 200


def quoted(text: str) -> str:
    """A peer's own words, made fit to store and show."""
    return " ".join(clean(text).split())[:_LONGEST_QUOTATION]


def too_slow(seconds: float) -> ProblemError:
    message = gettext_noop("The server did not finish answering in %(seconds)s seconds.")
    return ProblemError.of("too-slow", message, seconds=round(seconds))


def too_large(limit: int) -> ProblemError:
    message = gettext_noop("The server's reply is larger than the %(megabytes)s MB allowed.")
    return ProblemError.of("reply-too-large", message, megabytes=limit >> 20)


def garbled(protocol: str) -> ProblemError:
    message = gettext_noop("The server's reply cannot be read as %(protocol)s.")
    return ProblemError.of("garbled", message, protocol=protocol)


def hung_up() -> ProblemError:
    message = gettext_noop("The server cut the connection before it had answered.")
    return ProblemError.of("hung-up", message)


def not_admitted() -> ProblemError:
    message = gettext_noop("The server refused access. It may need another user name or password.")
    return ProblemError.of("not-admitted", message)


def unreachable(error: BaseException) -> ProblemError:
    cause: BaseException | None = error
    while cause:
        if isinstance(cause, socket.gaierror | UnicodeError):
            message = gettext_noop("No server of that name was found.")
            return ProblemError.of("unknown-host", message)
        if isinstance(cause, ssl.SSLError):
            message = gettext_noop(
                "No secure connection could be made: the server's certificate is not valid, "
                "or it does not use HTTPS."
            )
            return ProblemError.of("insecure", message)
        cause = cause.__cause__ or cause.__context__
    message = gettext_noop("The server cannot be reached. It may be switched off.")
    return ProblemError.of("unreachable", message)
