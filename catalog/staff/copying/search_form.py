from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from catalog.models import CopyServer
from catalog.protocols.criteria import POINTS, conditions_of
from catalog.records.identifiers import find_isbn, find_issn
from catalog.records.text import words


class SearchForm(forms.Form):
    isbn = forms.CharField(label="ISBN", max_length=40, required=False)
    title = forms.CharField(label=_("Title"), max_length=200, required=False)
    author = forms.CharField(label=_("Author"), max_length=200, required=False)
    subject = forms.CharField(label=_("Subject"), max_length=200, required=False)
    issn = forms.CharField(label="ISSN", max_length=40, required=False)
    lccn = forms.CharField(label=_("LC number"), max_length=40, required=False)
    dewey = forms.CharField(label=_("Dewey number"), max_length=40, required=False)

    def __init__(self, data: Any = None, initial: dict[str, Any] | None = None) -> None:
        enabled = CopyServer.objects.filter(enabled=True)
        ticked = [server.pk for server in enabled if server.ticked]
        super().__init__(data, initial={"servers": ticked, **(initial or {})})
        self.has_servers = bool(enabled)
        self.fields["servers"] = forms.ModelMultipleChoiceField(
            enabled,
            label=_("Also search in"),
            required=False,
            widget=forms.CheckboxSelectMultiple,
        )

    def boxes(self) -> list[forms.BoundField]:
        return [each for each in self if each.name in POINTS]

    def criteria(self) -> dict[str, str]:
        typed = {point: self.cleaned_data.get(point, "") for point in POINTS}
        return {point: text for point, text in typed.items() if words(text)}

    def clean_isbn(self) -> str:
        typed: str = self.cleaned_data["isbn"]
        if typed and not find_isbn(typed):
            raise forms.ValidationError(gettext("An ISBN has 10 or 13 digits."))
        return typed

    def clean_issn(self) -> str:
        typed: str = self.cleaned_data["issn"]
        if typed and not find_issn(typed):
            raise forms.ValidationError(gettext("An ISSN has 8 digits."))
        return typed

    def clean(self) -> None:
        if not self.errors and not conditions_of(self.criteria()):
            raise forms.ValidationError(gettext("Fill in at least one box."))
