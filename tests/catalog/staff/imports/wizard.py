"""The wizard, driven through real requests."""

import html

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from catalog.jobs.runner import run_waiting_jobs
from catalog.models import Import, Job, Upload
from catalog.models.people import Role
from tests.support.network import file_bytes, make_person


class Wizard:
    def __init__(self, client, organisation, role=Role.CATALOGUER):
        self.client, self.organisation = client, organisation
        client.force_login(make_person(organisation, role))
        client.defaults["HTTP_ACCEPT_LANGUAGE"] = "en"

    def url(self, name, *objects):
        ids = [getattr(each, "pk", each) for each in objects]
        return reverse(f"staff:{name}", args=[self.organisation.code, *ids])

    def get(self, name, *objects, **query):
        return self.client.get(self.url(name, *objects), query, follow=True)

    def post(self, name, *objects, data=None):
        """Runs any job that it queues, and gives the page where the person ends up."""
        response = self.client.post(self.url(name, *objects), data or {}, follow=True)
        job = None if response.streaming else (response.context or {}).get("job")
        if isinstance(job, Job):
            run_waiting_jobs()
            return self.get("job", job)
        return response

    def drop(self, *contents, name="base.iso"):
        """Each is a path, bytes or a list of records."""
        files = [
            SimpleUploadedFile(each.name, each.read_bytes())
            if hasattr(each, "read_bytes")
            else SimpleUploadedFile(name, each if isinstance(each, bytes) else file_bytes(each))
            for each in contents
        ]
        self.page = self.post("new_upload", data={"files": files})
        return Upload.objects.order_by("id").last()

    def start(self, upload):
        self.page = self.post("start_upload", upload)
        return Import.objects.filter(upload=upload).order_by("id").last()

    def bring(self, *contents, name="base.iso"):
        return self.start(self.drop(*contents, name=name))


@pytest.fixture
def wizard(client, school):
    return Wizard(client, school)


def text(response):
    assert response.status_code == 200
    return html.unescape(response.content.decode())


def downloaded(response):
    return b"".join(response.streaming_content)
