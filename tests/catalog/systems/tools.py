import io
import zipfile

from catalog.exporting.export import export_chunks, ids_of, rows_of
from catalog.models import ImportEntry, StoredFile
from tests.support.network import stored


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def exported(library, to):
    records = library.records.live()
    chunks = export_chunks(rows_of(records), to, lambda *_: None, record_ids=ids_of(records))
    return b"".join(chunks)


def counts(report):
    job = report.job
    return job.created, job.updated, job.unchanged, job.items


def copies(library, *columns):
    return [
        tuple(getattr(each, name) for name in columns)
        for row in stored(library)
        for each in row.copies()
    ]


def public_text(client, row, query=""):
    """All that a reader or a program is told of the record."""
    pages = (f"/titles/{row.title_id}{query}", f"/api/titles/{row.title_id}")
    responses = [client.get(each, follow=True) for each in pages]
    assert [each.status_code for each in responses] == [200, 200]
    return " ".join([*(each.text for each in responses), str(row.public_marc())])


def everything_kept(library):
    files = b"".join(chunk for each in StoredFile.objects.all() for chunk in each.chunks())
    rows = [(row.fields, row.copies()) for row in stored(library)]
    uploads = list(library.uploads.values_list("preview"))
    return repr(
        (files, rows, uploads, list(ImportEntry.objects.values()), list(library.imports.values()))
    )
