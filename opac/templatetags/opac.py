from typing import Any

import orjson
from django import template
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

from opac import fragments
from opac.highlighting import Marker
from opac.places import path_of, url_within
from opac.wording import dashed, grouped

register = template.Library()
register.filter(dashed)
register.filter(grouped)
register.simple_tag(fragments.cover)
register.simple_tag(fragments.facet_choice)
register.simple_tag(fragments.year_bar)
register.simple_tag(path_of)


@register.simple_tag(takes_context=True)
def list_button(context: template.Context, title_id: int) -> SafeString:
    return fragments.list_button(title_id, title_id in context["listed"])


@register.simple_tag(takes_context=True)
def list_form(context: template.Context, title_id: int) -> SafeString:
    is_listed = title_id in context["listed"]
    return fragments.list_form(title_id, is_listed, context["change_url"], context["page_url"])


@register.simple_tag(takes_context=True)
def url_here(context: template.Context, route: str, *args: object, **params: object) -> str:
    """As `url`, staying inside the library or district whose catalogue the page is in."""
    return url_within(context.get("place"), route, *args, **params)


@register.filter
def marked(text: str, marker: Marker | None) -> SafeString:
    return marker.marked(text) if marker else escape(text)


@register.filter
def script_json(data: dict[str, Any]) -> SafeString:
    """JSON that cannot close the script element that holds it."""
    return mark_safe(orjson.dumps(data).decode().replace("<", "\\u003c"))
