"""IBERMARC records typed one field a line, as `245 10$aTitle`, with `#` for a blank indicator."""

from catalog.records.record import DELIMITER, Field, Record

LEADER = "00000nam  2200000   45  "
FIXED = "750205s1974    ES bfs   ry  0001   spa  "


def field_from(line):
    tag, value = line[:3], line[4:]
    if tag < "010":
        return Field(tag, value)
    body = value[2:].replace("$", DELIMITER).replace(DELIMITER * 2, "$$")
    return Field(tag, value[:2].replace("#", " ") + body)


def line_from(field):
    body = "".join(f"${code}{text}" for code, text in field.subfields)
    return f"{field.tag} {field.indicators.replace(' ', '#')}{body}"


def record_from(*lines, leader=LEADER):
    return Record([field_from(line) for line in lines], leader)


def lines_from(record):
    return [line_from(field) for field in record.fields if field.tag >= "010"]


def raw_from(record, encode):
    directory = body = b""
    for field in record.fields:
        data = encode(field.value) + b"\x1e"
        directory += b"%s%04d%05d" % (field.tag.encode(), len(data), len(body))
        body += data
    base, leader = 25 + len(directory), record.leader.encode()
    head = b"%05d%s%05d%s" % (base + len(body) + 1, leader[5:12], base, leader[17:])
    return head + directory + b"\x1e" + body + b"\x1d"


BOOK = record_from(
    "001 750201030001",
    f"008 {FIXED}",
    "020 ##$a84-369-0400-1",
    "021 ##$aM. 15.000-1975",
    "080 ##$a641.5(083.1)",
    "100 1#$aÁlvarez Quintero$mSerafín$d1871-1938",
    "245 13$aEl genio alegre$bcomedia en tres actos$cSerafín y Joaquín Álvarez Quintero",
    "250 ##$a6a ed. corr. y aum.",
    "260 0#$aBarcelona$bBruguera$c1974",
    "300 ##$a272 p.$bil.$c21 cm",
    "350 ##$a450 pts.",
    "440 #0$aColección Clásica Juvenil$vvol. 10",
    "650 #6$aTeatro español$bSiglo XX",
    "700 10$aÁlvarez Quintero$mJoaquín",
)
