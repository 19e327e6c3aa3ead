"""The two kinds of XML record that OAI-PMH and SRU both serve."""

from django.http import HttpRequest
from django.urls import reverse

from catalog.files.marc.marcxml import record_to_element
from catalog.records import dublin_core
from catalog.records.description import Description
from catalog.records.record import Record
from opac.interfaces.citations.parts import addresses_of
from opac.interfaces.markup import XSI, Element, add, locate_schema, root

MARCXML_SCHEMA = "http://www.loc.gov/standards/marcxml/schema/MARC21slim.xsd"


def marcxml_element(record: Record) -> Element:
    return locate_schema(record_to_element(record), MARCXML_SCHEMA)


def dublin_core_element(
    namespace: str, request: HttpRequest, title_id: int, description: Description
) -> Element:
    """Each protocol wraps the elements in a `dc` of its own namespace."""
    element = root(namespace, "dc", dc=dublin_core.NAMESPACE, xsi=XSI)
    page = request.build_absolute_uri(reverse("title", args=[title_id]))
    for name, text in dublin_core.dublin_core(description, [page, *addresses_of(description)]):
        add(element, f"{{{dublin_core.NAMESPACE}}}{name}", text)
    return element
