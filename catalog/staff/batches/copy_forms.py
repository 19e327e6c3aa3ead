"""The forms that change or withdraw copies."""

from datetime import date
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

from catalog.actions.batches.copies import CopyEdit
from catalog.actions.batches.recipes import Recipe
from catalog.models.items import STATUS_LABELS
from catalog.records.copy import Status
from catalog.records.problems import Problem
from catalog.records.text import fold
from catalog.staff.batches.choices import FormatInUse, copy_values
from catalog.staff.batches.forms import ChangeForm, TextField

_DATES = ("acquired_on", "withdrawn_on")
_UNIQUE = ("inventory", "barcode")


class _CopiesForm(ChangeForm):
    where = forms.ChoiceField(label=_("Only the copies whose…"), required=False)
    equals = TextField(
        label=_("…is"), required=False, help_text=_("Leave it empty for those that have none.")
    )

    def __init__(self, data: Any, formats: dict[str, FormatInUse]) -> None:
        super().__init__(data, formats)
        self.labels = copy_values(formats)
        self._offer("where", [("", _("All copies")), *self.labels.items()])
        self.order_fields([name for name in self.fields if name not in ("where", "equals")])

    def clean_equals(self) -> str:
        where, typed = self.cleaned_data.get("where", ""), self.cleaned_data["equals"]
        if typed and not where:
            raise forms.ValidationError(_("Choose above which value this is to be found in."))
        return _stored(where, typed)

    def _offer(self, name: str, choices: list[tuple[str, Any]]) -> None:
        self.fields[name].choices = choices  # type: ignore[attr-defined]

    def _recipe(self, **values: str) -> Recipe:
        where, equals = self.cleaned_data["where"], self.cleaned_data["equals"]
        return Recipe(CopyEdit(values=values, where=where, equals=equals))


class CopyValueForm(_CopiesForm):
    name = forms.ChoiceField(label=_("What to change"))
    text = TextField(
        label=_("New value"), required=False, help_text=_("Leave it empty to clear the value.")
    )

    def __init__(self, data: Any, formats: dict[str, FormatInUse]) -> None:
        super().__init__(data, formats)
        self._offer("name", [each for each in self.labels.items() if each[0] != "status"])
        self.initial = {"name": "location"}

    def clean_text(self) -> str:
        return _stored(self.cleaned_data.get("name", ""), self.cleaned_data["text"])

    def clean(self) -> None:
        typed = self.cleaned_data
        is_one_copy = typed.get("where") in _UNIQUE and typed.get("equals")
        if typed.get("name") in _UNIQUE and typed.get("text") and not is_one_copy:
            message = _("Two copies cannot share a number. Say below which copy is to have it.")
            self.add_error("text", message)

    def recipe(self) -> Recipe:
        return self._recipe(**{self.cleaned_data["name"]: self.cleaned_data["text"]})

    def summary(self) -> Problem:
        values = {"name": self.labels[self.cleaned_data["name"]], "text": self.cleaned_data["text"]}
        return Problem("copies", gettext_noop("Set “%(name)s” of copies to “%(text)s”"), values)


class CopyStatusForm(_CopiesForm):
    status = forms.ChoiceField(
        label=_("Status"),
        choices=[each for each in STATUS_LABELS.items() if each[0] != Status.WITHDRAWN],
    )

    def recipe(self) -> Recipe:
        return self._recipe(status=self.cleaned_data["status"])

    def summary(self) -> Problem:
        return Problem("copies", gettext_noop("Change the status of copies"))


class WithdrawForm(_CopiesForm):
    day = forms.DateField(
        label=_("Date of withdrawal"),
        initial=timezone.localdate,
        widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"),
    )
    reason = TextField(label=_("Reason for withdrawal"), max_length=200)

    def recipe(self) -> Recipe:
        return self._recipe(
            status=Status.WITHDRAWN.value,
            withdrawn_on=self.cleaned_data["day"].isoformat(),
            withdrawal_reason=self.cleaned_data["reason"],
        )

    def summary(self) -> Problem:
        reason = {"reason": self.cleaned_data["reason"]}
        return Problem("copies", gettext_noop("Withdraw copies: %(reason)s"), reason)


def _stored(name: str, typed: str) -> str:
    """A status is typed as its label and a date as people write it."""
    if name in _DATES and typed:
        day: date = forms.DateField().clean(typed)
        return day.isoformat()
    if name != "status":
        return typed
    for status, label in STATUS_LABELS.items():
        if fold(typed) == fold(str(label)):
            return status
    choices = ", ".join(map(str, STATUS_LABELS.values()))
    raise forms.ValidationError(_("Type one of these: %(choices)s.") % {"choices": choices})
