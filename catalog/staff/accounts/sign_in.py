"""Signing in and out. django-axes counts the failures."""

from typing import Any

from django.conf import settings
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.views import LoginView, LogoutView
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _


class SignInForm(AuthenticationForm):
    error_messages = {
        **AuthenticationForm.error_messages,
        "invalid_login": _("The user name or the password is not right."),
    }

    def clean_username(self) -> str:
        return str(self.cleaned_data["username"]).lower()


sign_in = LoginView.as_view(
    form_class=SignInForm, template_name="staff/accounts/sign_in.html", next_page="staff:start"
)
sign_out = LogoutView.as_view(next_page="staff:sign_in")


def locked_out(request: HttpRequest, *_details: Any) -> HttpResponse:
    minutes = int(settings.AXES_COOLOFF_TIME.total_seconds() // 60)
    return render(request, "staff/accounts/locked_out.html", {"minutes": minutes}, status=429)
