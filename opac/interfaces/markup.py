"""Builds XML that stays well formed whatever a record or a request holds."""

from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Any, TypeAlias

from django.http import HttpResponse
from lxml import etree

from catalog.files.marc.marcxml import NOT_IN_XML

Element: TypeAlias = etree._Element
XSI = "http://www.w3.org/2001/XMLSchema-instance"


def root(namespace: str, name: str, parent: Element | None = None, **prefixes: str) -> Element:
    """An element that starts a default namespace."""
    tag = f"{{{namespace}}}{name}"
    names: dict[Any, str] = {None: namespace, **prefixes}
    if parent is None:
        return etree.Element(tag, nsmap=names)
    return etree.SubElement(parent, tag, nsmap=names)


def add(
    parent: Element, name: str, text: object = None, attributes: Mapping[str, str] | None = None
) -> Element:
    """A child in its parent's namespace, unless `name` is written `{namespace}name`."""
    tag = name if name.startswith("{") else f"{{{etree.QName(parent).namespace}}}{name}"
    child = etree.SubElement(parent, tag)
    for attribute, value in (attributes or {}).items():
        child.set(attribute, NOT_IN_XML.sub(" ", value))
    if text is not None:
        child.text = NOT_IN_XML.sub(" ", str(text))
    return child


def locate_schema(element: Element, address: str) -> Element:
    element.set(f"{{{XSI}}}schemaLocation", f"{etree.QName(element).namespace} {address}")
    return element


def timestamp(moment: datetime) -> str:
    return moment.astimezone(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def xml_response(document: Element, content_type: str = "text/xml") -> HttpResponse:
    content = etree.tostring(document, encoding="UTF-8", xml_declaration=True)
    return HttpResponse(content, content_type=f"{content_type}; charset=utf-8")
