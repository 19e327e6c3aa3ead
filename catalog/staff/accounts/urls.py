from django.urls import path

from catalog.staff.accounts import sign_in, start

urlpatterns = [
    path("", start.start, name="start"),
    path("sign-in", sign_in.sign_in, name="sign_in"),
    path("sign-out", sign_in.sign_out, name="sign_out"),
    path("o/<str:code>/enter", start.enter, name="enter"),
]
