"""The kinds of material that an inventory names."""

from catalog.records.text import folded_phrase

# Leader/06-07 for each kind, by the name that an export writes and others in use.
_NAMES = {
    "am": "libro|libros|livro|llibre|book|tesis|thesis|manual|folleto",
    "as": "revista|revistas|publicacion periodica|periodico|diario|magazine|serial|journal",
    "aa": "articulo|capitulo|article",
    "em": "mapa|map",
    "gm": "video|dvd|vhs|pelicula|filme",
    "jm": "audio|cd|casete|cassette",
    "cm": "partitura|score",
    "km": "imagen|lamina|picture",
    "mm": "software|cd rom",
    "rm": "objeto|juego|jogo|kit",
}
_KINDS = {name: kind for kind, names in _NAMES.items() for name in names.split("|")}


def material_named(typed: str) -> str:
    return _KINDS.get(folded_phrase(typed[:40]), "")
