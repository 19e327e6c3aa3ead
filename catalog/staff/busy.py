"""Limits how long a request waits for the catalogue, and keeps its form when it gives up."""

import threading
from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext

from catalog.models.locks import Busy, waiting_at_most
from catalog.staff.middleware import is_from_script

LONGEST_WAIT = 8  # seconds
# Of a web worker's threads, so many may wait that long. The others are kept for readers.
PATIENT_REQUESTS = 4
_SHORT_WAIT = 1


class BusyMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response
        self._patient = threading.Semaphore(PATIENT_REQUESTS)

    def __call__(self, request: HttpRequest) -> HttpResponse:
        is_patient = request.method == "POST" and self._patient.acquire(blocking=False)
        try:
            with waiting_at_most(LONGEST_WAIT if is_patient else _SHORT_WAIT):
                return self.get_response(request)
        finally:
            if is_patient:
                self._patient.release()

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        """For the views that have no form of their own to show the message in."""
        if not isinstance(error, Busy):
            return None
        message = error.problem.render(gettext)
        if is_from_script(request):
            response = HttpResponse(message, status=503, content_type="text/plain; charset=utf-8")
        else:
            sent = [(name, value) for name, values in request.POST.lists() for value in values]
            context = {"message": message, "sent": sent}
            response = render(request, "staff/busy.html", context, status=503)
        response["Retry-After"] = str(LONGEST_WAIT)
        return response
