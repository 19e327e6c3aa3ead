"""What a reader gets from a BIBES record."""

from catalog.formats.bibes import FORMAT
from catalog.records.card import make_card
from catalog.records.describe import describe
from catalog.records.links import Linked
from tests.catalog.formats.bibes.examples import RECORDS


def crosswalked(record, base=RECORDS):
    by_mfn = {str(each.mfn): FORMAT.public_part(each) for each in base}
    linked = [Linked(link, by_mfn[link.key]) for link in FORMAT.links(record) if link.key in by_mfn]
    return FORMAT.to_marc(FORMAT.public_part(record), linked)


def described(record, base=RECORDS):
    return describe(crosswalked(record, base))


def card(record):
    return make_card(described(record))
