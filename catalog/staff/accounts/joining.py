"""What someone sees on opening a one-time link."""

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.debug import sensitive_post_parameters

from catalog.actions.accounts import links
from catalog.models import AccessLink, Person
from catalog.staff.accounts.forms import FirstPersonForm, NewPasswordForm, NewPersonForm
from catalog.staff.accounts.posting import posted, problems_on
from catalog.staff.records.posted import refusals_shown


def link_address(site: str, token: str) -> str:
    return site.rstrip("/") + reverse("staff:link", args=[token])


@login_not_required
@sensitive_post_parameters()
def open_link(request: HttpRequest, token: str) -> HttpResponse:
    """Only a POST spends the link: chat programs open links to preview them."""
    link = links.find_link(token)
    if link is None:
        return render(request, "staff/accounts/dead_link.html", status=404)
    if link.person:
        return _choose_password(request, token, link.person)
    if link.organisation:
        return _accept_invitation(request, token, link)
    return _set_up(request, token)


def _set_up(request: HttpRequest, token: str) -> HttpResponse:
    form = (FirstPersonForm if links.unnamed_network() else NewPersonForm)(posted(request))
    if form.is_valid():
        with problems_on(form):
            person = form.save(commit=False)
            links.use_first_link(token, person, form.cleaned_data.get("network_name", ""))
            _sign_in(request, person)
            return redirect("staff:organisations", person.grants.get().organisation.code)
    return render(request, "staff/accounts/set_up.html", {"form": form})


def _accept_invitation(request: HttpRequest, token: str, link: AccessLink) -> HttpResponse:
    if "use_my_account" in request.POST and isinstance(request.user, Person):
        with refusals_shown(request, _("You have accepted the invitation.")):
            links.use_invitation(token, request.user)
        return redirect("staff:start")
    form = NewPersonForm(posted(request))
    if form.is_valid():
        with problems_on(form):
            person = form.save(commit=False)
            links.use_invitation(token, person)
            _sign_in(request, person)
            return redirect("staff:start")
    return render(request, "staff/accounts/accept.html", {"form": form, "link": link})


def _choose_password(request: HttpRequest, token: str, person: Person) -> HttpResponse:
    form = NewPasswordForm(person, posted(request))
    if form.is_valid():
        with problems_on(form):
            _sign_in(request, links.use_password_link(token, form.cleaned_data["new_password1"]))
            messages.success(request, _("Your password has been changed."))
            return redirect("staff:start")
    return render(request, "staff/accounts/new_password.html", {"form": form, "person": person})


def _sign_in(request: HttpRequest, person: Person) -> None:
    login(request, person, "django.contrib.auth.backends.ModelBackend")
