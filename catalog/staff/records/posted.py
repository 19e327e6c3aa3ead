"""What the record screens read from a request, and how they answer a refusal."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib import messages
from django.http import HttpRequest
from django.utils.translation import gettext

from catalog.models.locks import Busy
from catalog.records.problems import ProblemError


def number_in(text: str | None) -> int:
    """0, which is no record's id or version, unless it is a number that the database can hold."""
    return int(text) if text and text.isdecimal() and len(text) < 10 else 0


def version_seen(request: HttpRequest) -> int:
    return number_in(request.POST.get("version"))


@contextmanager
def refusals_shown(request: HttpRequest, success: str = "") -> Iterator[None]:
    """The next page says why the action was refused, or else `success`."""
    try:
        yield
    except Busy:
        raise  # the next page would not have what was typed; `catalog.staff.busy` keeps it
    except ProblemError as error:
        messages.error(request, error.problem.render(gettext))
    else:
        if success:
            messages.success(request, success)
