"""Records that travel in a MARC file but must not be taken, or shown, as its books."""

from catalog.records.problems import Problem, gettext_noop
from catalog.records.record import Record

# By leader/06.
_OTHER_KINDS = {
    "z": (
        "authority-record",
        gettext_noop("It is an authority record (%(text)s), and was set aside."),
    ),
    **dict.fromkeys(
        "uvxy",
        ("holdings-record", gettext_noop("It is a holdings record (%(text)s), and was set aside.")),
    ),
    **dict.fromkeys(
        "wq",
        (
            "other-record",
            gettext_noop("It does not describe a document (%(text)s), and was set aside."),
        ),
    ),
}
_NO = ("", "0", "n", "no", "false", "-")


def other_kind(record: Record) -> Problem | None:
    if kind := _OTHER_KINDS.get(record.leader[6:7]):
        heading = next((each.text for each in record.fields if "100" <= each.tag < "200"), "")
        return Problem(*kind, {"text": (heading or record.value("001") or "?")[:80]})
    return None


def authority_record(heading: str) -> Problem:
    return Problem(*_OTHER_KINDS["z"], {"text": (heading or "?")[:80]})


def is_suppressed(record: Record) -> bool:
    """Whether the system that it comes from has deleted it, or hides it from readers."""
    if record.leader[5:6] == "d":
        return True
    for field in record.fields:
        if field.tag < "907":
            continue
        match field.tag, field.indicators:
            case "942", _:  # Koha
                is_hidden = field.first("n").lower() not in _NO
            case "STA", _:  # Aleph
                is_hidden = field.first("a").upper().startswith(("SUP", "DELETED", "CIRC-CREATED"))
            case "DEL", _:  # Aleph
                is_hidden = field.first("a").lower() not in _NO
            case "999", "ff":  # FOLIO
                is_hidden = field.first("t").lower() in ("1", "true")
            case "998", _:  # Millennium and Sierra, whose record number is in 907
                is_hidden = record.text("907", "a").startswith(".b") and field.first("e") in (
                    "n",
                    "d",
                    "s",
                )
            case _:
                is_hidden = False
        if is_hidden:
            return True
    return False
