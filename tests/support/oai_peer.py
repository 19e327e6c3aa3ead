"""A small OAI-PMH repository whose records, clock and faults a test controls."""

from contextlib import contextmanager

from lxml import etree

from catalog.files.marc.marcxml import NAMESPACE, record_to_element
from tests.support.peers import web_peer


def envelope(body, now="2026-03-01T12:00:00Z"):
    return (
        '<?xml version="1.0" encoding="UTF-8"?>'
        '<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">'
        f"<responseDate>{now}</responseDate>{body}</OAI-PMH>"
    )


def error(code):
    return envelope(f'<error code="{code}"/>')


def listing(records, token=""):
    """`records` maps each identifier to a Record, to raw XML, or to None if it is deleted."""
    listed = "".join(_record(*each) for each in records.items())
    return envelope(
        f"<ListRecords>{listed}<resumptionToken>{token}</resumptionToken></ListRecords>"
    )


def _record(identifier, record):
    if record is None:
        header = f'<header status="deleted"><identifier>{identifier}</identifier></header>'
        return f"<record>{header}</record>"
    xml = record if isinstance(record, str) else _xml(record)
    header = f"<header><identifier>{identifier}</identifier></header>"
    return f"<record>{header}<metadata>{xml}</metadata></record>"


def _xml(record):
    return etree.tostring(record_to_element(record), encoding="unicode")


class OaiPeer:
    def __init__(self):
        self.address = ""
        self.day = 1
        self.granularity = "YYYY-MM-DDThh:mm:ssZ"
        self.formats = {
            "oai_dc": "http://www.openarchives.org/OAI/2.0/oai_dc/",
            "marc21": NAMESPACE,
        }
        self.faults = {}  # the reply to give instead, by the number of the ListRecords request
        self.lists_asked = []
        self._items = {}

    def put(self, identifier, record):
        self._items[identifier] = (f"2026-03-{self.day:02}T08:00:00Z", record)

    def answer(self, asked):
        if asked["verb"] == "Identify":
            body = f"<Identify><granularity>{self.granularity}</granularity></Identify>"
            return envelope(body, f"2026-03-{self.day:02}T12:00:00Z")
        if asked["verb"] == "ListMetadataFormats":
            formats = "".join(
                f"<metadataFormat><metadataPrefix>{prefix}</metadataPrefix>"
                f"<metadataNamespace>{namespace}</metadataNamespace></metadataFormat>"
                for prefix, namespace in self.formats.items()
            )
            return envelope(f"<ListMetadataFormats>{formats}</ListMetadataFormats>")
        self.lists_asked.append(asked)
        return self.faults.get(len(self.lists_asked), self._page(asked))

    def _page(self, asked):
        start, _, since = asked.get("resumptionToken", f"0/{asked.get('from', '')}").partition("/")
        if len(since) > len(self.granularity):
            return error("badArgument")
        matching = [(name, record) for name, (at, record) in self._items.items() if at >= since]
        if not matching:
            return error("noRecordsMatch")
        end = int(start) + 2
        token = f"{end}/{since}" if end < len(matching) else ""
        return listing(dict(matching[int(start) : end]), token)


@contextmanager
def oai_peer():
    repository = OaiPeer()
    with web_peer(repository.answer) as repository.address:
        yield repository
