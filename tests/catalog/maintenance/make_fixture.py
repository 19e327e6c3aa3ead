"""Makes this version's fixture backup: `python -m tests.catalog.maintenance.make_fixture`.

Run it once a release. The fixtures of earlier releases stay as they are.
"""

from pathlib import Path

FOLDER = Path(__file__).parent / "backups"
USERNAME, PASSWORD = "direccion", "una clave de prueba"
HOURS = "De 8 a 12"


def fill():
    """The demo network, with an account, a revision, a decision and settings."""
    from django.db.models import Count

    from catalog.actions.accounts.people import add_person
    from catalog.actions.permissions import OPERATOR
    from catalog.models import CatalogRecord, Decision, Organisation, Person, SavedSearch, Title
    from catalog.models.people import Role
    from fichero.demo import load_demo
    from tests.support.network import change

    load_demo()
    network = Organisation.objects.get(kind="network")
    person = Person(username=USERNAME)
    person.set_password(PASSWORD)
    add_person(OPERATOR, person, network, Role.ADMINISTRATOR)
    Organisation.objects.filter(id=network.pk).update(hours=HOURS)
    SavedSearch.objects.create(organisation=network, name="Cuentos", parameters="q=cuentos")
    shared = Title.objects.annotate(libraries=Count("records__library", distinct=True))
    title = shared.filter(libraries__gt=1).earliest("id")
    one, other = CatalogRecord.objects.filter(title=title, parent=None).order_by("id")[:2]
    Decision.objects.create(record=one, other=other, same=True, made_by=person)
    change(one, published=False)


if __name__ == "__main__":
    from catalog.maintenance.version import program_version
    from tests.support.processes import CHECKOUT, Installation

    fichero = Installation(PYTHONPATH=str(CHECKOUT))
    try:
        fichero.run("shell", "-v0", "-c", f"from {__spec__.name} import fill; fill()")
        print(fichero.run("backup", FOLDER / f"{program_version()}.zip").stdout)
    finally:
        fichero.remove()
