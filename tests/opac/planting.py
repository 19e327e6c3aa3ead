"""Fills a catalogue with a secret word wherever readers may not look."""

from string import ascii_lowercase, digits

from catalog.formats.common.copy_fields import lift_copies
from catalog.formats.isis import Pick, TagMapping
from catalog.formats.registry import format_codes, get_format
from catalog.models import CatalogRecord
from catalog.models.formats import Formats, LocalFormat
from catalog.records.copy import Copy, Status
from catalog.records.record import Field, Record, tag_of
from catalog.search.index.indexer import catch_up
from catalog.storage.creation import NewRecord
from catalog.storage.state import RecordState
from catalog.storage.writer import writing
from tests.support.network import book, change, isis, marc

SECRET, PUBLIC = "zumbarrex", "farolitex"
_EVERY_CODE = ascii_lowercase + digits
_ALWAYS_PRIVATE_IN_MARC = ("541", "583", *map(str, range(900, 1000)))
# Private fields that hold copies, and the parts of them that are a copy's public values.
_KOHA = {"952": "8achioptz"}
_SHOWN_ON_COPIES = {
    "marc21": {**_KOHA, "859": "3bhiklnptvz", "942": "hikmn", "945": "abcgil"},
    "abies": {**_KOHA, "942": "hikmn"},
    "aguapey": {"859": "acdhlmn"},
    "unimarc": {"995": "cefklr"},
    "catalis": {**_KOHA, "859": "3bhiklnptvz"},
    "abcd": {**_KOHA, "900": "lmno", "949": "abev"},
    "ibermarc": _KOHA,
    "docpal": _KOHA,
    "cepal": {"101": "lmnost"},
}
_PRIVATE_COPY = Copy(
    inventory="77",
    provenance=SECRET,
    price=SECRET,
    private_note=SECRET,
    withdrawal_reason=SECRET,
    extra=(("u", SECRET), ("859q", SECRET)),
)
_WITHDRAWN_COPY = Copy(
    inventory=SECRET, barcode=SECRET, public_note=SECRET, status=Status.WITHDRAWN
)


def described_as(word, *lines, number=None):
    """A MARC 21 record that has the word as its title and as every kind of heading."""
    headings = ("100 1# $a", "090 ## $a", "260 ## $b", "490 0# $a", "650 #4 $a", "952 ## $p")
    return book(word, *(each + word for each in headings), *lines, number=number)


def plant(library, other_library):
    """Every public title has PUBLIC in its title."""
    for code in format_codes():
        _plant_private_fields(library, code)
    _plant_hidden_records(library, other_library)
    _plant_hidden_hosts(library)
    catch_up()


def _store(library, code, record, local_format_id=None, **state):
    format_ = Formats().get(library.pk, code, local_format_id)
    content, copies, layout = lift_copies(format_, record)
    if number := format_.control_number(content):
        state |= {"control_number": number, "numbering": "own"}
    state = RecordState(
        format=code,
        local_format_id=local_format_id,
        content=content,
        copies=copies,
        copy_layout=layout,
        **state,
    )
    with writing(None) as writer:
        [record_id] = writer.create(library.pk, [NewRecord.of(format_, state)])
    return CatalogRecord.objects.get(id=record_id)


def _plant_private_fields(library, code):
    format_, title, local_id = get_format(code), f"{PUBLIC} {code}", None
    if code == "isis":
        mapping = TagMapping({"title": (Pick("018", ("a",)),)})
        local = LocalFormat.objects.create(
            library=library, name="Propia", mapping=mapping.to_json()
        )
        format_, local_id = local.as_format(), local.pk
        record = isis((18, f"^a{title}^b{SECRET}"))
    elif code == "unimarc":
        record = marc(f"200 1# $a{title}")
    elif format_.editable_syntax == "marc":
        record = book(title)
    else:
        record = isis(({"bibes": 18, "bibun": 24, "cepal": 18, "docpal": 19}[code], title))
    record.fields += _private_fields(format_)
    record = format_.from_editable(record, Record())
    if format_.syntax == "isis":
        record.fields += _unknown_fields(format_, record)
    row = _store(library, code, record, local_id)
    assert row.description.title == title
    change(row, copies=[*row.copies(), _PRIVATE_COPY, _WITHDRAWN_COPY])


def _private_fields(format_):
    is_marc, defined = format_.editable_syntax == "marc", format_.definition.fields
    whole = {tag for tag, field in defined.items() if field.private}
    if is_marc:
        whole |= set(_ALWAYS_PRIVATE_IN_MARC) - set(getattr(format_, "leader_positions", ()))
        whole -= {"541"} if format_.code == "unimarc" else set()  # there, a translated title
    for tag in sorted(whole | set(defined)):
        if tag in whole:
            shown = _SHOWN_ON_COPIES.get(format_.code, {}).get(tag, "")
            codes = [*([] if is_marc else ["*"]), *_EVERY_CODE]
            parts = [(code.strip("*"), "0" if code in shown else SECRET) for code in codes]
        else:
            subfields = defined[tag].subfields
            parts = [(each.code, SECRET if each.private else "1") for each in subfields]
        if any(text == SECRET for _, text in parts):
            yield Field.marc(tag, "  ", parts) if is_marc else Field.isis(tag, parts)


def _unknown_fields(format_, record):
    known = {*format_.definition.fields, *getattr(format_, "leader_positions", ())}
    known |= {each.tag for each in record.fields}
    tags = [tag for tag in map(tag_of, range(1, 1010)) if tag not in known]
    return [Field(tag, f"{SECRET}^a{SECRET}") for tag in tags]


def _plant_hidden_records(library, other_library):
    _store(library, "marc21", described_as(SECRET), published=False)
    for hiding in ({"published": False}, {"deleted": True}):
        row = _store(library, "marc21", described_as(SECRET))
        catch_up()
        change(row, **hiding)

    # Another library's unpublished record of a public title.
    edition = ("020 ## $a843760494X", "260 ## $c1995")
    shown = _store(library, "marc21", described_as(PUBLIC, *edition))
    additions = (
        f"{tag}{SECRET}" for tag in ("520 ## $a", "650 #4 $a", "856 40 $uhttp://", "952 ## $p")
    )
    twin = _store(other_library, "marc21", described_as(PUBLIC, *edition, *additions))
    catch_up()
    change(twin, published=False)
    assert twin.title_id == shown.title_id


def _plant_hidden_hosts(library):
    """Each host is public at first, so that its analytic has once taken its title."""
    serial = _store(library, "bibes", isis((6, "s"), (30, SECRET), (39, SECRET)))
    whole = _store(library, "docpal", isis((1, "11CL0000100"), (19, SECRET)))
    host = _store(library, "marc21", described_as(SECRET, number="h1"))
    article = isis((6, "as"), (18, f"{PUBLIC} nota"), (66, serial.control_number))
    chapter = isis((1, "11CL0000101"), (3, "a"), (9, f"{PUBLIC} capítulo"))
    for code, analytic in (("bibes", article), ("docpal", chapter)):
        assert SECRET in _store(library, code, analytic).description.source
    assert (
        _store(library, "marc21", book(f"{PUBLIC} 773", "773 0# $wh1")).links.get().target == host
    )

    # Another edition is itself published, but hides with its mother.
    mother = _store(library, "bibes", isis((3, "82^lHER"), (18, SECRET)))
    edition = isis(
        (2, "5"), (3, "82^lHER"), (66, mother.control_number), (100, f"{SECRET}. -- 3a ed")
    )
    assert _store(library, "bibes", edition).parent == mother
    catch_up()
    for row in (serial, whole, host, mother):
        change(row, published=False)
