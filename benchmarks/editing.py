"""Opening and saving records in the editor, with the requests that its script makes."""

import json
import time
from urllib.parse import urlencode

import lxml.html

from benchmarks.sandbox import Sandbox
from benchmarks.timing import Visitor, report, spread

_RECORDS = 100
TOKEN = "0" * 32
_SIGN_IN = """
from django.test import Client
from catalog.models import CatalogRecord, Grant, Organisation, Person
person, _ = Person.objects.get_or_create(username="benchmark")
network = Organisation.objects.get(code="red")
Grant.objects.get_or_create(person=person, organisation=network, role=2)
client = Client()
client.force_login(person)
print(client.cookies["sessionid"].value, CatalogRecord.objects.latest("id").pk)
"""


def signed_in(sandbox: Sandbox, port: int) -> tuple[Visitor, int]:
    """A cataloguer of the whole network, and the last record's id."""
    session, last_id = sandbox.fichero("shell", "-v0", "-c", _SIGN_IN).output.split()
    return Visitor(port, f"sessionid={session}; csrftoken={TOKEN}"), int(last_id)


def measure(sandbox: Sandbox, port: int) -> None:
    visitor, last_id = signed_in(sandbox, port)
    opening, saving = [], []
    for record_id in range(1, last_id, last_id // _RECORDS):
        started = time.perf_counter()
        page = visitor.get(f"/staff/records/{record_id}/edit")
        opening.append((time.perf_counter() - started) * 1000)
        script = lxml.html.fromstring(page.decode()).findtext(".//*[@id='editor-data']")
        data = json.loads(script or "")
        record = data["review"]["record"]
        note = f"Revisado {time.time()}"
        record["fields"].append(["500", f"  \x1fa{note}"] if record["leader"] else ["068", note])
        form = {name: data[name] for name in ("format", "worksheet", "version")}
        form |= {"record": json.dumps(record), "csrfmiddlewaretoken": TOKEN}
        started = time.perf_counter()
        visitor.post(data["urls"]["save"], urlencode(form))
        saving.append((time.perf_counter() - started) * 1000)
    report("Editor, open", spread(opening))
    report("Editor, save", spread(saving))
