from django.db import DatabaseError
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache

from catalog.search.index.indexer import lag


@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    try:
        return JsonResponse({"status": "ok", "database": True, "index_lag": lag()})
    except DatabaseError:
        return JsonResponse({"status": "down", "database": False, "index_lag": None}, status=503)
