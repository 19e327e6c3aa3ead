"""Sends public pages to a streaming replica, if one is up and as recent as this node's index."""

import logging
import random
import time
from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.core.exceptions import MiddlewareNotUsed
from django.db import Error, connections
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin

from catalog.models import Catalogue
from catalog.models.routing import PRIMARY, reading_from
from catalog.search.index import store
from catalog.search.index.indexer import last_change

_SECONDS_LEFT_ALONE = 15

logger = logging.getLogger(__name__)


class ReplicaMiddleware(MiddlewareMixin):
    """It calls the view itself, so it must come last."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        super().__init__(get_response)
        self._usable_from = {alias: 0.0 for alias in settings.DATABASES if alias != PRIMARY}
        if not self._usable_from:
            raise MiddlewareNotUsed

    def process_view(
        self, request: HttpRequest, view: Callable[..., HttpResponse], args: Any, kwargs: Any
    ) -> HttpResponse | None:
        """None leaves the request to the primary."""
        if not _may_lag(request, view):
            return None
        usable = [alias for alias, since in self._usable_from.items() if since <= time.monotonic()]
        for alias in random.sample(usable, len(usable)):
            try:
                with reading_from(alias):
                    if _is_level_with_index():
                        return view(request, *args, **kwargs)
            except Error as error:
                logger.warning("%s failed, and is left out for a while: %s", alias, error)
                self._usable_from[alias] = time.monotonic() + _SECONDS_LEFT_ALONE
                connections[alias].close()
        return None


def _may_lag(request: HttpRequest, view: Callable[..., HttpResponse]) -> bool:
    """Staff must see what they have just saved. The pages of one OAI-PMH list, read from replicas
    at different points, could miss a record for good."""
    return (
        request.method in ("GET", "HEAD")
        and settings.SESSION_COOKIE_NAME not in request.COOKIES
        and view.__module__.startswith("opac.")
        and not view.__module__.startswith("opac.interfaces.oai.")
    )


def _is_level_with_index() -> bool:
    """Otherwise a search would count titles that it cannot show, or show withdrawn ones."""
    state = store.read_state()
    if state is None or not Catalogue.objects.filter(identity=state.catalogue).exists():
        return False
    return last_change() >= state.position
