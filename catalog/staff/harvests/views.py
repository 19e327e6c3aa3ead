from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import OuterRef, Subquery
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext
from django.views.decorators.http import require_POST

from catalog.actions.harvests.feeds import remove_feed, save_feed
from catalog.actions.harvests.queueing import queue_harvest
from catalog.actions.network_role import administers_network, require_network_administrator
from catalog.models import Feed, Harvest, Organisation
from catalog.models.people import Role
from catalog.records.problems import ProblemError
from catalog.staff.access import library_for, organisation_for, signed_in, staff_page
from catalog.staff.harvests.forms import FeedForm

_PAGE_SIZE = 25


def list_feeds(request: HttpRequest, code: str) -> HttpResponse:
    organisation = organisation_for(request, code)
    latest = Harvest.objects.filter(feed=OuterRef("pk")).order_by("-id")
    feeds = (
        Feed.objects.filter(library__in=organisation.libraries())
        .select_related("library", "job")
        .annotate(last_state=Subquery(latest.values("state")[:1]))
        .order_by("library__name", "id")
    )
    page = Paginator(feeds, _PAGE_SIZE).get_page(request.GET.get("page"))
    return _page(request, organisation, "feeds", page=page)


def show_feed(request: HttpRequest, code: str, feed_id: int) -> HttpResponse:
    library = library_for(request, code)
    feed = get_object_or_404(library.feeds, id=feed_id)
    history = feed.harvests.select_related("imported").order_by("-id")
    page = Paginator(history, _PAGE_SIZE).get_page(request.GET.get("page"))
    return _page(request, library, "feed", feed=feed, page=page)


def new_feed(request: HttpRequest, code: str) -> HttpResponse:
    return _form_page(request, Feed(library=_administered(request, code)))


def edit_feed(request: HttpRequest, code: str, feed_id: int) -> HttpResponse:
    return _form_page(request, get_object_or_404(_administered(request, code).feeds, id=feed_id))


@require_POST
def remove(request: HttpRequest, code: str, feed_id: int) -> HttpResponse:
    feed = get_object_or_404(_administered(request, code).feeds, id=feed_id)
    remove_feed(signed_in(request), feed)
    return redirect("staff:harvests", code)


@require_POST
def harvest_now(request: HttpRequest, code: str, feed_id: int) -> HttpResponse:
    feed = get_object_or_404(library_for(request, code, Role.CATALOGUER).feeds, id=feed_id)
    try:
        job = queue_harvest(signed_in(request), feed, everything="everything" in request.POST)
    except ProblemError as error:
        messages.error(request, error.problem.render(gettext))
        return redirect("staff:feed", code, feed_id)
    return redirect("staff:job", code, job.pk)


def _administered(request: HttpRequest, code: str) -> Organisation:
    library = library_for(request, code)
    require_network_administrator(signed_in(request))
    return library


def _form_page(request: HttpRequest, feed: Feed) -> HttpResponse:
    form = FeedForm(request.POST if request.method == "POST" else None, instance=feed)
    if form.is_valid():
        save_feed(signed_in(request), feed)
        return redirect("staff:feed", feed.library.code, feed.pk)
    return _page(request, feed.library, "feed_form", feed=feed, form=form)


def _page(
    request: HttpRequest, organisation: Organisation, name: str, **context: object
) -> HttpResponse:
    context["may_define"] = administers_network(signed_in(request))
    return staff_page(request, f"staff/harvests/{name}.html", organisation, "imports", context)
