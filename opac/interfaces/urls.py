from django.urls import path, re_path

from opac.interfaces import downloads, feeds, sitemaps
from opac.interfaces.api import views as api
from opac.interfaces.oai.views import oai
from opac.interfaces.sru.views import sru

urlpatterns = [
    path(
        "titles/<int:title_id>/download/<str:kind>", downloads.title_download, name="title_download"
    ),
    path("search.atom", feeds.feed, name="feed"),
    path("opensearch.xml", feeds.opensearch, name="opensearch"),
    path("sitemap.xml", sitemaps.sitemap, name="sitemap"),
    path("sitemap-libraries.xml", sitemaps.sitemap_libraries, name="sitemap_libraries"),
    path("sitemap-titles-<int:page>.xml", sitemaps.sitemap_titles, name="sitemap_titles"),
    path("api/", api.description, name="api_root"),
    path("api/openapi.json", api.description, name="api_description"),
    path("api/search", api.search, name="api_search"),
    path("api/titles/<int:title_id>", api.title, name="api_title"),
    path("api/libraries", api.libraries, name="api_libraries"),
    path("api/libraries/<str:code>", api.library, name="api_library"),
    re_path(r"^api/", api.unknown, name="api_unknown"),
    # People type these into other systems with or without the last slash.
    re_path(r"^oai/?$", oai, name="oai"),
    re_path(r"^sru/?$", sru, name="sru"),
    re_path(r"^sru/(?P<code>[^/]+)/?$", sru, name="sru_within"),
]
