"""MARC 21 as ABCD keeps it in ISIS."""

from catalog.formats.marc21.copy_layouts import layouts_of
from catalog.formats.marc21.in_isis import MarcInIsis
from catalog.records.record import tag_of


class Abcd(MarcInIsis):
    code = "abcd"
    name = "MARC 21 (ABCD)"
    leader_base = 3000
    # ISO 2709 has three digits for a tag, so a base that went through it has 3005 as 005.
    leader_positions = {
        tag_of(base + position): position for base in (3000, 0) for position in range(5, 20)
    }
    # Converted bases hold the 008 in 3008, beside the one character that belongs there.
    fixed_data_tags = ("008", "3008")
    item_layouts = layouts_of(code)


FORMAT = Abcd()
