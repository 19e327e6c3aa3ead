from django.urls import include, path

urlpatterns = [path("", include("opac.interfaces.urls"))]
