"""What the settings screens share in handling a POST."""

from collections.abc import Iterator
from contextlib import contextmanager

from django import forms
from django.http import HttpRequest, QueryDict
from django.utils.translation import gettext

from catalog.records.problems import ProblemError


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


@contextmanager
def problems_on(form: forms.BaseForm) -> Iterator[None]:
    """Shows an action's refusal as an error of the form."""
    try:
        yield
    except ProblemError as error:
        form.add_error(None, error.problem.render(gettext))
