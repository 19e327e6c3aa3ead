from argparse import ArgumentParser
from typing import Any

from django.http import QueryDict

from catalog.models import Organisation
from catalog.models.organisations import find_organisation
from catalog.printing.listings import LISTINGS
from catalog.printing.orders import ListingOrder
from catalog.printing.progress import Progress
from catalog.printing.scope import Span, records_to_print, scope_note
from catalog.records.problems import ProblemError, gettext_noop
from catalog.staff.selection import Selection
from fichero.management.base import CatalogueCommand, make_searchable, progress_bars, write_output


class Command(CatalogueCommand):
    help = "Write a sorted listing of a library, or the union listing of a district."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("kind", type=str.lower, choices=LISTINGS)
        parser.add_argument("--library", required=True, metavar="CODE", help="or a district")
        parser.add_argument("--to", required=True, choices=("txt", "pdf"))
        parser.add_argument("--output", required=True, metavar="FILE", help="- for standard output")
        parser.add_argument("--first", default="", metavar="NUMBER", help="first control number")
        parser.add_argument("--last", default="", metavar="NUMBER", help="last control number")
        found = parser.add_mutually_exclusive_group()
        found.add_argument("--search", default="", metavar="QUERY", help="only what it finds")
        found.add_argument("--saved-search", default="", metavar="NAME")
        parser.add_argument("--isis", action="store_true", help="QUERY is in the ISIS language")
        parser.add_argument("--published-only", action="store_true")
        parser.add_argument("--topics", action="store_true", help="add the topic index to bymat")

    def handle(self, *, kind: str, library: str, to: str, output: str, **flags: Any) -> None:
        if flags["topics"] and kind != "bymat":
            message = gettext_noop("Only the listing by subject has an index of topics.")
            raise ProblemError.of("topics-need-bymat", message)
        organisation, numbers = find_organisation(library), Span(flags["first"], flags["last"])
        found = _found(organisation, flags["search"], flags["isis"], flags["saved_search"])
        order = ListingOrder(
            kind=kind,
            to=to,
            record_ids=records_to_print(organisation, found, numbers, flags["published_only"]),
            topic_index=flags["topics"],
            scope=scope_note(flags["search"] or flags["saved_search"], numbers),
        )
        with progress_bars() as show:
            content = order.make(organisation, Progress(lambda done: show(kind.upper(), done)))
        write_output(output, [content])


def _found(organisation: Organisation, query: str, isis: bool, saved: str) -> list[int] | None:
    parameters = QueryDict(mutable=True)
    parameters.update({"q": query, "mode": "isis" if isis else ""})
    if saved:
        search = organisation.saved_searches.filter(name__iexact=saved).first()
        if search is None:
            message = gettext_noop("There is no saved search named “%(name)s”.")
            raise ProblemError.of("unknown-search", message, name=saved)
        parameters = QueryDict(search.parameters, mutable=True)
    elif not query:
        return None
    make_searchable()
    return Selection(organisation, parameters).record_ids()
