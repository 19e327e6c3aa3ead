"""BIBUN's contribution to the national union catalogue of serials."""

from django import forms
from django.http import HttpRequest, HttpResponseBase
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from catalog.actions.output.export_records import ExportOptions
from catalog.formats.bibun import FORMAT
from catalog.formats.bibun.ccnur import SUBJECT_TAGS
from catalog.staff.access import organisation_for, staff_page
from catalog.staff.imports.exports import respond_with_export
from catalog.staff.imports.forms import CODE_PAGES


def _subject_choices() -> dict[str, str]:
    labels = {tag: f"{int(tag)} {FORMAT.definition.fields[tag].label}" for tag in SUBJECT_TAGS}
    return {"": gettext("Any of them"), **labels}


class CcnurForm(forms.Form):
    subject_tag = forms.ChoiceField(
        label=_("Subject field that the library has declared"),
        choices=_subject_choices,
        required=False,
    )
    encoding = forms.ChoiceField(label=_("Encoding"), choices=CODE_PAGES)


def contribute(request: HttpRequest, code: str) -> HttpResponseBase:
    organisation = organisation_for(request, code)
    form = CcnurForm(request.POST or None)
    options = ExportOptions(
        to="isis-iso", for_ccnur=True, **(form.cleaned_data if form.is_valid() else {})
    )
    if form.is_valid():
        return respond_with_export(request, organisation, options)
    context = {"form": form, "has_records": options.records(organisation).exists()}
    return staff_page(request, "staff/contributions/ccnur.html", organisation, "imports", context)
