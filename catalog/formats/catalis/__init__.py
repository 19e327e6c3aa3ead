"""MARC 21 as Catalis keeps it in ISIS. Fichero's own ISIS export of MARC uses this layout."""

from catalog.formats.marc21.copy_layouts import layouts_of
from catalog.formats.marc21.in_isis import MarcInIsis


class Catalis(MarcInIsis):
    code = "catalis"
    name = "MARC 21 (Catalis)"
    leader_base = 900
    leader_positions = {str(900 + position): position for position in range(5, 20)}
    item_layouts = layouts_of(code)


FORMAT = Catalis()
