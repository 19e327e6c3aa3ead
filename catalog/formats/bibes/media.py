"""The carriers of field 4 and MARC's types of record (leader/06)."""

from catalog.records.text import words

_WORDS = {
    "g": "video videos videocasete vhs dvd pelicula diapositiva diapositivas",
    "m": "rom cdrom disquete diskette software",
    "i": "casete cassette cinta audio",
    "j": "disco cd",
    "e": "mapa mapas plano globo",
    "k": "lamina laminas foto fotografia afiche",
    "c": "partitura",
    "r": "juego maqueta",
}
CARRIERS = {
    "g": "video",
    "m": "CD-ROM",
    "i": "audio",
    "j": "disco",
    "e": "mapa",
    "f": "mapa",
    "k": "lámina",
    "c": "partitura",
    "d": "partitura",
}


def record_type(carrier: str) -> str:
    typed = set(words(carrier))
    return next((kind for kind, names in _WORDS.items() if typed & set(names.split())), "a")
