from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.debug import sensitive_post_parameters

from catalog.actions.accounts.people import change_name, change_password
from catalog.staff.access import signed_in
from catalog.staff.accounts.forms import NameForm, OwnPasswordForm


@sensitive_post_parameters()
def own_account(request: HttpRequest) -> HttpResponse:
    person = signed_in(request)
    name_form = NameForm(
        request.POST if "first_name" in request.POST else None,
        initial={"first_name": person.first_name, "last_name": person.last_name},
    )
    password_form = OwnPasswordForm(
        person, request.POST if "old_password" in request.POST else None
    )
    if name_form.is_valid():
        change_name(person, **name_form.cleaned_data)
        messages.success(request, _("The changes have been saved."))
        return redirect("staff:account")
    if password_form.is_valid():
        change_password(person, person, password_form.cleaned_data["new_password1"])
        update_session_auth_hash(request, person)
        messages.success(request, _("Your password has been changed."))
        return redirect("staff:account")
    context = {
        "name_form": name_form,
        "password_form": password_form,
        "grants": person.grants.select_related("organisation").order_by("organisation__name"),
    }
    return render(request, "staff/accounts/own_account.html", context)
