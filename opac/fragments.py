"""The markup that one page repeats dozens of times. Included templates are much slower."""

from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext

from opac.covers import Cover
from opac.facet_panel import Choice
from opac.histogram import Bar
from opac.wording import dashed, grouped


def cover(drawn: Cover) -> SafeString:
    return format_html(
        '<span class="cover {}" aria-hidden="true">'
        '<span data-title="{}" data-author="{}"></span></span>',
        drawn.classes,
        drawn.title,
        drawn.author,
    )


def facet_choice(choice: Choice, leave_out: str) -> SafeString:
    """`leave_out` names the second link, which has only an icon."""
    return format_html(
        '<div class="choice"><a id="{id}" href="{url}" rel="nofollow"{current}>'
        '<span>{shown}</span> <span class="count">{count}</span></a>'
        '<a class="exclude" href="{exclude_url}" rel="nofollow" '
        'aria-label="{leave_out}: {label}" title="{leave_out}"></a></div>',
        id=choice.id,
        url=choice.url,
        current=SafeString(' aria-current="true"' if choice.chosen else ""),
        shown=dashed(choice.label),
        count=grouped(choice.count),
        exclude_url=choice.exclude_url,
        leave_out=leave_out,
        label=choice.label,
    )


def year_bar(bar: Bar) -> SafeString:
    link = format_html(
        '<a id="years-{first}" href="{url}" rel="nofollow" title="{name}" aria-label="{name}">'
        '<svg aria-hidden="true"><rect width="100%" height="{height}%" rx="2"/></svg></a>',
        first=bar.first,
        url=bar.url,
        name=f"{bar.label} ({bar.count})",
        height=bar.height,
    )
    item = "<li>{}</li>" if bar.in_range else '<li class="outside">{}</li>'
    return format_html(item, link if bar.count else "")


def list_button(title_id: int, is_listed: bool) -> SafeString:
    return format_html(
        '<button id="keep-{id}" value="{id}" aria-describedby="name-{id}" '
        'class="keep small{kept}" name="{action}">{label}</button>',
        id=title_id,
        kept=" kept" if is_listed else "",
        action="remove" if is_listed else "add",
        label=gettext("Remove from my list") if is_listed else gettext("Add to my list"),
    )


def list_form(title_id: int, is_listed: bool, change_url: str, page_url: str) -> SafeString:
    return format_html(
        '<form class="no-print" method="post" action="{url}" hx-post="{url}" '
        'hx-target="find button" hx-swap="outerHTML">'
        '<input type="hidden" name="next" value="{page}#name-{id}">{button}</form>',
        url=change_url,
        page=page_url,
        id=title_id,
        button=list_button(title_id, is_listed),
    )
