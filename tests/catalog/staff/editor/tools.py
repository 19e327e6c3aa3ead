"""Uses the editor through requests, as its script does."""

import json

import lxml.html
from django.urls import reverse

from catalog.models import CatalogRecord


def script_data(response):
    assert response.status_code == 200
    return json.loads(lxml.html.fromstring(response.text).get_element_by_id("editor-data").text)


class Editor:
    """An open editor page. `fields` is what it will send."""

    def __init__(self, client, route, *args, **query):
        self.client = client
        self.response = client.get(reverse(f"staff:{route}", args=args), query)
        self.data = script_data(self.response)
        self.leader = self.data["review"]["record"]["leader"]
        self.fields = [tuple(each) for each in self.data["review"]["record"]["fields"]]

    def values(self, tag):
        return [shown(value) for each, value in self.fields if each == tag]

    def add(self, *fields):
        self.fields += [(tag, value.replace("$", "\x1f")) for tag, value in fields]
        return self

    def drop(self, tag):
        self.fields = [each for each in self.fields if each[0] != tag]
        return self

    def change(self, tag, value):
        place = next(at for at, each in enumerate(self.fields) if each[0] == tag)
        self.fields[place] = (tag, value.replace("$", "\x1f"))
        return self

    def post(self, address="save", **values):
        sent = {name: self.data[name] for name in ("format", "worksheet", "version")}
        if "text" not in values:
            sent["record"] = json.dumps({"leader": self.leader, "fields": self.fields})
        url = self.data["urls"][address]
        return self.client.post(url, sent | values, headers={"Accept": "application/json"})

    def review(self):
        return self.post("review").json()

    def save(self, **values):
        """The saved record."""
        response = self.post(**values)
        assert response.status_code == 200, response.text
        return CatalogRecord.objects.get(pk=response.json()["next"].strip("/").split("/")[-1])

    def refusal(self, **values):
        response = self.post(**values)
        assert response.status_code == 422
        return " ".join(each["text"] for each in response.json()["problems"])


def shown(value):
    return value.replace("\x1f", "$")


def values_of(row, tag):
    row.refresh_from_db()
    return [shown(field.value) for field in row.content.all(tag)]
