"""Asks for printed work as a person would, and reads it back with poppler."""

import shutil
import subprocess

import pytest
from django.urls import reverse

from catalog.models.people import Role
from tests.support.network import make_person


@pytest.fixture
def printer(client, school):
    """Posts a printing form as a viewer of the school's district."""
    client.force_login(make_person(school.parent, Role.VIEWER))

    def ask(screen, query="", code=school.code, **answers):
        return client.post(f"{reverse(f'staff:{screen}', args=[code])}?{query}", answers)

    return ask


def content_of(response):
    return b"".join(response.streaming_content)


def poppler(program, pdf, *arguments):
    if not shutil.which(program):
        pytest.skip("poppler is not installed")
    return subprocess.run([program, *arguments], input=pdf, capture_output=True, check=True).stdout


def pdf_pages(pdf):
    """The words of each page, in the order they were drawn."""
    text = poppler("pdftotext", pdf, "-raw", "-", "-").decode()
    return [" ".join(page.split()) for page in text.split("\f")[:-1]]


def in_order(text, *pieces):
    places = [text.index(each) for each in pieces]
    return places == sorted(places)
