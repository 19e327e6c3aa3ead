"""PMB's own XML for UNIMARC: `<unimarc><notice><f c="200"><s c="a">`."""

import re

from lxml import etree

from catalog.files.marc.fields import control_field, data_field
from catalog.files.marc.leader import normal_leader
from catalog.files.marc.marcxml_source import MarcXmlSource, is_xml
from catalog.files.marc.unimarc import normalised
from catalog.records.record import Record

_FIELD = re.compile(rb"<f\s+c=")
# The elements that hold the leader's positions 05 to 08, 17 and 18.
_LEADER = {"rs": "n", "dt": "a", "bl": "m", "hl": " ", "el": " ", "ru": " "}


def is_pmb_xml(head: bytes) -> bool:
    return is_xml(head) and b"<notice" in head and _FIELD.search(head) is not None


class PmbXmlSource(MarcXmlSource):
    container = "pmb-xml"
    _start, _end, _field = re.compile(rb"<notice(?=[\s>])"), re.compile(rb"</notice\s*>"), _FIELD

    def _read(self, element: etree._Element) -> Record:
        fields = []
        for each in element.iterfind("f"):
            tag, indicators = each.get("c", ""), each.get("ind", "")
            if subfields := [(part.get("c", ""), part.text or "") for part in each.iterfind("s")]:
                fields.append(data_field(tag, indicators[:1], indicators[1:], subfields))
            else:
                fields.append(control_field(tag, (each.text or "").strip()))
        codes = "".join(
            (element.findtext(name) or "").strip(" *")[:1] or usual
            for name, usual in _LEADER.items()
        )
        return normalised(
            Record(fields, normal_leader(f"00000{codes[:4]} 2200000{codes[4:]} 450 "))
        )
