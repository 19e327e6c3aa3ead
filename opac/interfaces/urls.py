from django.urls import path

from opac.interfaces import downloads, feeds, sitemaps

urlpatterns = [
    path(
        "titles/<int:title_id>/download/<str:kind>", downloads.title_download, name="title_download"
    ),
    path("search.atom", feeds.feed, name="feed"),
    path("opensearch.xml", feeds.opensearch, name="opensearch"),
    path("sitemap.xml", sitemaps.sitemap, name="sitemap"),
    path("sitemap-libraries.xml", sitemaps.sitemap_libraries, name="sitemap_libraries"),
    path("sitemap-titles-<int:page>.xml", sitemaps.sitemap_titles, name="sitemap_titles"),
]
