from django.db import DatabaseError
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache

from catalog.maintenance.derived import upgrade_progress
from catalog.search.index.indexer import lag


@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    try:
        answer = {"status": "ok", "database": True, "index_lag": lag()}
        if now := upgrade_progress():
            answer["upgrade"] = {"stage": now.stage, "done": round(now.done, 3)}
        return JsonResponse(answer)
    except DatabaseError:
        return JsonResponse({"status": "down", "database": False, "index_lag": None}, status=503)
