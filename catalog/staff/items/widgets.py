"""Inputs for a copy's values."""

import re
from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext

_SPACES = re.compile(r"[\s\x00-\x1f]+")


def one_line(text: str) -> str:
    return _SPACES.sub(" ", text).strip()


class SuggestingInput(forms.TextInput):
    """Free text, with a list of values (each with an optional label) to pick from."""

    def __init__(self, suggestions: Mapping[str, str]) -> None:
        super().__init__({"autocomplete": "off"})
        self.suggestions = suggestions

    def render(
        self, name: str, value: Any, attrs: dict[str, Any] | None = None, renderer: Any = None
    ) -> SafeString:
        if not self.suggestions:
            return super().render(name, value, attrs, renderer)
        list_id = f"{name}-suggestions"
        return format_html(
            '{}<datalist id="{}">{}</datalist>',
            super().render(name, value, {**(attrs or {}), "list": list_id}, renderer),
            list_id,
            format_html_join("", '<option value="{}">{}</option>', self.suggestions.items()),
        )


class LineField(forms.CharField):
    """One line of text. A value that came in a file and is left alone is kept exactly."""

    def __init__(self, *, is_isis: bool, longest: int = 500, **options: Any) -> None:
        super().__init__(**{"required": False, "initial": "", **options})
        self.is_isis, self.longest = is_isis, longest

    def has_changed(self, initial: Any, data: Any) -> bool:
        # Browsers drop the line breaks from a one-line input.
        return one_line(re.sub("[\r\n]", "", initial or "")) != one_line(data or "")

    def clean(self, value: Any) -> str:
        if not self.required and not self.has_changed(self.initial, value):
            return str(self.initial)
        text = one_line(super().clean(value))
        if len(text) > self.longest:
            message = gettext("Type at most %(limit)s characters.")
            raise forms.ValidationError(message % {"limit": self.longest})
        if self.is_isis and "^" in text:
            raise forms.ValidationError(gettext("The sign ^ starts a subfield; leave it out."))
        return text
