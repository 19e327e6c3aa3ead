"""Form fields for the addresses of other machines."""

import re
from typing import Any

import httpx
from django import forms
from django.utils.translation import gettext as _

_HOST = re.compile(r"[\w.-]+|[0-9A-Fa-f]*(?::[0-9A-Fa-f.]*){2,7}")
HIGHEST_PORT = 65535


def is_host(text: str) -> bool:
    return _HOST.fullmatch(text) is not None


class ServiceAddressField(forms.CharField):
    """Unlike URLField, it takes a machine's bare name, as on a school's own network."""

    widget = forms.URLInput

    def __init__(self, **options: Any) -> None:
        super().__init__(max_length=500, **options)

    def validate(self, value: str) -> None:
        super().validate(value)
        try:
            url = httpx.URL(value)
            is_sound = url.scheme in ("http", "https") and is_host(url.host)
        except (httpx.InvalidURL, UnicodeError):
            is_sound = False
        if not is_sound or not 0 <= (url.port or 0) <= HIGHEST_PORT:
            raise forms.ValidationError(
                _("Type a whole address that starts with http:// or https://.")
            )
        if url.userinfo:
            raise forms.ValidationError(_("The address may not contain a user name or password."))
