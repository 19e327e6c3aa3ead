"""Puts the demo into the database through the same actions as a real network's files."""

from datetime import timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

from django.db import transaction
from django.utils import timezone

from catalog.actions.imports.import_records import ImportOptions, import_records, run_import
from catalog.actions.organisations.add_organisation import add_organisation
from catalog.actions.permissions import OPERATOR
from catalog.importing.opening import open_source
from catalog.models import Import, Organisation
from fichero.demo.files import files_of
from fichero.demo.network import read_network

_INTERRUPTED = (Import.State.WAITING, Import.State.RUNNING, Import.State.FAILED)
Kind = Organisation.Kind


@transaction.atomic
def add_organisations() -> None:
    """All or none, so that what a visitor later renames or deletes is left that way."""
    if Import.objects.exists() or Organisation.objects.filter(kind=Kind.DISTRICT).exists():
        return
    network = read_network()
    add_organisation(OPERATOR, network.code, network.name, Kind.NETWORK)
    districts = {
        code: add_organisation(OPERATOR, code, name, Kind.DISTRICT)
        for code, name in network.districts.items()
    }
    for school in network.schools:
        parent = districts[school.district]
        library = add_organisation(OPERATOR, school.code, school.name, parent=parent)
        library.address, library.hours = school.address, school.hours
        library.default_format = school.format
        library.save(update_fields=["address", "hours", "default_format"])


def import_catalogues() -> None:
    """An import that a visitor has undone or cancelled is not made again."""
    libraries = {each.code: each for each in Organisation.objects.filter(kind=Kind.LIBRARY)}
    for place, school in enumerate(read_network().schools):
        if (library := libraries.get(school.code)) is None:
            continue
        for name, make in files_of(school).items():
            job = library.imports.filter(file_name=name).order_by("id").first()
            if job is None or job.state in _INTERRUPTED:
                _import(library, name, make(), job)
                _backdate(library, months=place + 1)


def _backdate(library: Organisation, months: int) -> None:
    """The schools joined one a month, so that the supervisors' charts have a history to show."""
    joined_at = timezone.now() - timedelta(days=30 * months)
    library.imports.update(started_at=joined_at, finished_at=joined_at)
    library.records.update(created_at=joined_at)


def _import(library: Organisation, name: str, content: bytes, interrupted: Import | None) -> None:
    with TemporaryDirectory(prefix="fichero-demo-") as folder:
        path = Path(folder, name)
        path.write_bytes(content)
        with open_source(path) as source:
            if interrupted:
                run_import(OPERATOR, interrupted, source)
            else:
                import_records(OPERATOR, library, source, ImportOptions(file_name=name))
