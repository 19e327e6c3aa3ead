from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from catalog.exporting.export import TARGETS
from catalog.formats.registry import all_formats

ENCODINGS = {
    "utf-8": "UTF-8",
    "cp1252": "Windows (ANSI, cp1252)",
    "cp850": "DOS (cp850)",
    "cp437": "DOS (cp437)",
    "marc-8": "MARC-8",
    "iso-5426": "ISO 5426",
    "ibermarc": "IBERMARC",
    "mac-roman": "Macintosh",
}
CODE_PAGES = {name: ENCODINGS[name] for name in ("cp1252", "cp850", "cp437", "utf-8")}
_DETECT = {"": _("Detect it")}


def _format_choices() -> dict[str, Any]:
    known = {each.code: each.name for each in all_formats() if each.code != "isis"}
    return {**_DETECT, **known, "isis": _("Another ISIS base")}


class ReadingForm(forms.Form):
    encoding = forms.ChoiceField(
        label=_("Encoding"),
        choices={**_DETECT, **ENCODINGS},
        required=False,
        help_text=_("Change it if accents or the letter ñ look wrong on the cards."),
    )
    format = forms.ChoiceField(
        label=_("Format"),
        choices=_format_choices,
        required=False,
        help_text=_("Change it if titles and authors are out of place."),
    )


class ExportForm(forms.Form):
    to = forms.ChoiceField(
        label=_("Kind of file"),
        choices=lambda: {name: gettext(each.label) for name, each in TARGETS.items()},
        initial="marc21",
        widget=forms.RadioSelect,
    )
    encoding = forms.ChoiceField(
        label=_("Encoding of an ISO file for CDS/ISIS"),
        choices=CODE_PAGES,
        required=False,
        help_text=_("WinISIS and ABCD use Windows; MicroISIS uses DOS."),
    )

    line_ending = forms.ChoiceField(
        label=_("System that will load that ISO file"),
        choices={"crlf": _("Windows or DOS (CR LF)"), "lf": _("Linux (LF)")},
        required=False,
        help_text=_("CISIS and ABCD on Linux cannot read the line endings of Windows."),
    )

    def chosen_encoding(self) -> str | None:
        has_a_choice = self.cleaned_data["to"] == "isis-iso"
        return (self.cleaned_data["encoding"] or None) if has_a_choice else None
