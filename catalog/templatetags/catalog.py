from typing import Any

from django import template
from django.utils.translation import gettext

from catalog.records.copy import shown_date
from catalog.records.problems import Problem

register = template.Library()
register.filter(shown_date)


@register.filter
def explained(problem: Problem | dict[str, Any]) -> str:
    """A Problem, or one stored as JSON, in the reader's language."""
    return (Problem.from_json(problem) if isinstance(problem, dict) else problem).render(gettext)


@register.filter
def blanks_shown(fixed_text: str) -> str:
    return fixed_text.replace(" ", "#")
