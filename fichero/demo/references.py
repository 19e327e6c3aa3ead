"""A few true references, so that the demo finds pseudonyms and synonyms."""

from django.db import transaction

from catalog.actions.authorities.references import add_reference
from catalog.actions.permissions import OPERATOR
from catalog.models import Organisation, Reference

_SEE = {
    "author": {
        "Reyes Basoalto, Ricardo Eliécer Neftalí": "Neruda, Pablo",
        "Godoy Alcayaga, Lucila": "Mistral, Gabriela",
        "García Sarmiento, Félix Rubén": "Darío, Rubén",
        "Huneeus, Esther": "Paz, Marcela",
        "Clemens, Samuel Langhorne": "Twain, Mark",
        "Dodgson, Charles Lutwidge": "Carroll, Lewis",
        "Blair, Eric Arthur": "Orwell, George",
        "Verne, Jules": "Verne, Julio",
    },
    "subject": {"Cómics": "Historietas", "Tebeos": "Historietas", "Jungla": "Selva"},
}
_RELATED_SUBJECTS = {"Fantasmas": "Terror", "Fantasía": "Magia"}


@transaction.atomic
def add_references() -> None:
    """All or none, so that one that a visitor removes stays removed."""
    if Reference.objects.exists():
        return
    network = Organisation.objects.get(kind=Organisation.Kind.NETWORK)
    for facet, targets in _SEE.items():
        for source, target in targets.items():
            add_reference(OPERATOR, network, facet, Reference.Relation.SEE, source, target)
    for one, other in _RELATED_SUBJECTS.items():
        add_reference(OPERATOR, network, "subject", Reference.Relation.SEE_ALSO, one, other)
