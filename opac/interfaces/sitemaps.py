"""Sitemaps. A page is a fixed range of title ids, so the last costs no more than the first."""

from django.db.models import Max
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.cache import patch_cache_control
from django.views.decorators.http import require_safe

from catalog.models import CatalogRecord, Organisation
from opac.interfaces.markup import Element, add, root, timestamp, xml_response
from opac.scope import home_url

IDS_A_PAGE = 10_000
_MOST_ADDRESSES = 50_000  # the protocol's limit for one file
_NAMESPACE = "http://www.sitemaps.org/schemas/sitemap/0.9"


@require_safe
def sitemap(request: HttpRequest) -> HttpResponse:
    records, paths, page = CatalogRecord.objects.public().filter(parent=None), [], 0
    while (title_id := records.first_title_from(page * IDS_A_PAGE)) is not None:
        page = title_id // IDS_A_PAGE + 1
        paths.append(reverse("sitemap_titles", args=[page]))
    document = root(_NAMESPACE, "sitemapindex")
    for path in (reverse("sitemap_libraries"), *paths):
        add(add(document, "sitemap"), "loc", request.build_absolute_uri(path))
    return _cacheable(document)


@require_safe
def sitemap_libraries(request: HttpRequest) -> HttpResponse:
    places = Organisation.objects.exclude(kind=Organisation.Kind.NETWORK).order_by("id")
    document = root(_NAMESPACE, "urlset")
    for place in (None, *places[: _MOST_ADDRESSES - 1]):
        add(add(document, "url"), "loc", request.build_absolute_uri(home_url(place)))
    return _cacheable(document)


@require_safe
def sitemap_titles(request: HttpRequest, page: int) -> HttpResponse:
    records = CatalogRecord.objects.public().filter(
        parent=None, title__id__gte=(page - 1) * IDS_A_PAGE, title__id__lt=page * IDS_A_PAGE
    )
    titles = records.values_list("title_id").annotate(Max("updated_at")).order_by("title_id")
    if not titles:
        raise Http404
    site = request.build_absolute_uri("/").removesuffix("/")
    document = root(_NAMESPACE, "urlset")
    for title_id, changed in titles:
        entry = add(document, "url")
        add(entry, "loc", site + reverse("title", args=[title_id]))
        add(entry, "lastmod", timestamp(changed))
    return _cacheable(document)


def _cacheable(document: Element) -> HttpResponse:
    response = xml_response(document, "application/xml")
    patch_cache_control(response, public=True, max_age=3600)
    return response
