from django.urls import include, path

from fichero.health import healthz
from fichero.language import choose_language

urlpatterns = [
    path("healthz", healthz),
    path("language/<str:code>", choose_language, name="language"),
    path("staff/", include("catalog.staff.urls")),
    path("", include("opac.urls")),
]
