from typing import Any

import orjson
from django import template
from django.utils.formats import number_format
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

from catalog.records.description import SUBDIVISION
from opac.highlighting import Marker
from opac.places import url_within

register = template.Library()


@register.simple_tag(takes_context=True)
def url_here(context: template.Context, route: str, *args: object, **params: object) -> str:
    """As `url`, staying inside the library or district whose catalogue the page is in."""
    return url_within(context.get("place"), route, *args, **params)


@register.filter
def marked(text: str, marker: Marker | None) -> SafeString:
    return marker.marked(text) if marker else escape(text)


@register.filter
def grouped(count: int) -> str:
    return str(count) if count < 10_000 else number_format(count, force_grouping=True)


@register.filter
def dashed(subject: str) -> str:
    return subject.replace(SUBDIVISION, " — ")


@register.filter
def script_json(data: dict[str, Any]) -> SafeString:
    """JSON that cannot close the script element that holds it."""
    return mark_safe(orjson.dumps(data).decode().replace("<", "\\u003c"))
