"""The one way in: any supported file, archive or folder becomes a Source."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from catalog.files import limits
from catalog.files.chain import ChainedSource
from catalog.files.companions import ambiguous, beside, companion, files_in, meant, names_of
from catalog.files.detection import PEOPLE_SKIPPED, Found, Kind, find
from catalog.files.encodings.charsets import encoding_named
from catalog.files.isis.field_table import read_field_table
from catalog.files.isis.id_text import IsisIdSource
from catalog.files.isis.master import MasterSource
from catalog.files.iso2709.source import IsoSource
from catalog.files.marc.aleph import AlephSource
from catalog.files.marc.marc_json import MarcJsonSource
from catalog.files.marc.marcmaker import MarcMakerSource
from catalog.files.marc.marcxml_source import MarcXmlSource
from catalog.files.marc.pmb_xml import PmbXmlSource
from catalog.files.source import Source
from catalog.files.workspace import File, Workspace
from catalog.formats.abies.report import AbiesReportSource
from catalog.formats.abies.source import AbiesSource
from catalog.formats.spreadsheet.choices import SheetChoices
from catalog.formats.spreadsheet.opening import open_table
from catalog.formats.spreadsheet.slims import SlimsSource
from catalog.importing.bases import group_by_base
from catalog.importing.item_fields import with_mapped_items
from catalog.records.problems import Problem, ProblemError, gettext_noop

_READERS: dict[Kind, Callable[[Path, str | None], Source]] = {
    Kind.ISO: IsoSource,
    Kind.ISIS_ID: IsisIdSource,
    Kind.MARCXML: MarcXmlSource,
    Kind.MARC_JSON: MarcJsonSource,
    Kind.MARCMAKER: MarcMakerSource,
    Kind.ALEPH: AlephSource,
    Kind.PMB_XML: PmbXmlSource,
    Kind.ABIES: AbiesSource,
    Kind.ABIES_REPORT: AbiesReportSource,
    Kind.SLIMS: SlimsSource,
}
_COMPANIONS = {".xrf": Kind.CROSS_REFERENCE, ".fdt": Kind.FIELD_TABLE}
_REFUSALS = {
    Kind.EMPTY: ("empty-file", gettext_noop("%(name)s is empty.")),
    Kind.FIELD_TABLE: (
        "only-field-table",
        gettext_noop(
            "%(name)s is a field definition table and holds no records. "
            "Import it in a zip together with the base."
        ),
    ),
    Kind.CROSS_REFERENCE: (
        "only-xrf",
        gettext_noop("%(name)s holds no records: they are in the .mst file that goes with it."),
    ),
    Kind.PEOPLE: (
        "only-people",
        gettext_noop(
            "By its name, %(name)s holds readers or loans, so it was not opened. "
            "Aguapey keeps its catalogue in MARC.MST."
        ),
    ),
    Kind.UNKNOWN: (
        "unknown-file",
        gettext_noop(
            "No records were recognised in %(name)s. Expected ISO 2709, an ISIS base, MARCXML, "
            "MARC-in-JSON, MARCMaker text or a spreadsheet."
        ),
    ),
}


class Base(NamedTuple):
    source: Source
    files: list[Found]

    @property
    def name(self) -> str:
        return PurePosixPath(self.files[0].file.name).name


@contextmanager
def open_source(
    path: Path,
    *,
    encoding: str | None = None,
    columns: Mapping[str, str] | None = None,
    choices: SheetChoices | None = None,
) -> Iterator[Source]:
    """Raises ProblemError if nothing can be read. `columns` maps a spreadsheet's headings, or
    the subfields of an unknown item field, to roles.
    """
    with open_bases(path, encoding=encoding, columns=columns, choices=choices) as bases:
        if len(bases) > 1:
            raise ambiguous(each for base in bases for each in base.files)
        yield bases[0].source


@contextmanager
def open_bases(
    path: Path,
    *,
    encoding: str | None = None,
    columns: Mapping[str, str] | None = None,
    choices: SheetChoices | None = None,
) -> Iterator[list[Base]]:
    """As `open_source`, for a folder or an archive that may hold several bases."""
    chosen = encoding_named(encoding) if encoding else None
    with unpacked(path) as (found, workspace):
        with _reported(path):
            bases = _bases(path, found, chosen, columns, choices)
        bases[0].source.problems[:0] = workspace.problems
        yield bases


@contextmanager
def unpacked(path: Path) -> Iterator[tuple[list[Found], Workspace]]:
    """Every file that is there, with its kind."""
    with _reported(path):
        files = _files_at(path)
        size = sum(each.path.stat().st_size for each in files)
    with closing(Workspace(size)) as workspace:
        with _reported(path):
            found = [each for file in files for each in find(file, workspace)]
        yield found, workspace


@contextmanager
def _reported(path: Path) -> Iterator[None]:
    try:
        yield
    except FileNotFoundError as error:
        message = gettext_noop("%(name)s does not exist.")
        raise ProblemError.of("missing-file", message, name=str(path)) from error
    except OSError as error:
        message = gettext_noop("%(name)s cannot be read: %(cause)s.")
        cause = error.strerror or str(error)
        raise ProblemError.of("unreadable-file", message, name=path.name, cause=cause) from error


def _files_at(path: Path) -> list[File]:
    if path.is_dir():
        return files_in(path)
    if path.exists() and not path.is_file():
        message = gettext_noop("%(name)s is a pipe or a device. Save it as a file first.")
        raise ProblemError.of("not-a-file", message, name=str(path))
    if path.suffix.lower() == ".xrf" and path.exists():
        path = beside(path, ".mst") or path
    return [File(path, path.name)]


def _bases(
    path: Path,
    found: list[Found],
    encoding: str | None,
    columns: Mapping[str, str] | None,
    choices: SheetChoices | None,
) -> list[Base]:
    chosen = meant(found)
    if not chosen:
        kinds = {each.kind for each in found}
        code, message = _REFUSALS[kinds.pop() if len(kinds) == 1 else Kind.UNKNOWN]
        raise ProblemError.of(code, message, name=path.name)
    if chosen[0].kind is Kind.TABLE:
        table = open_table(chosen[0].file.path, encoding=encoding, columns=columns, choices=choices)
        bases = [Base(table, chosen)]
    else:
        known = [each for each in found if each.kind in _COMPANIONS.values()]
        known += _neighbours(path, found)
        sources = [_reader(each, known, encoding) for each in chosen]
        if len({each.syntax for each in sources}) > 1:
            raise ambiguous(chosen)
        bases = [
            _base([sources[at] for at in own], [chosen[at] for at in own])
            for own in group_by_base(sources)
        ]
        if next(bases[0].source.entries(), None) is None and len(bases) == 1:
            message = gettext_noop("%(name)s holds no records.")
            raise ProblemError.of("no-records", message, name=path.name)

        bases = [each._replace(source=with_mapped_items(each.source, columns)) for each in bases]
    if people := [each for each in found if each.kind is Kind.PEOPLE]:
        skipped_unread = Problem("people-skipped", PEOPLE_SKIPPED, {"names": names_of(people)})
        bases[0].source.problems.append(skipped_unread)
    if sum(each.kind is Kind.MASTER for each in found) > 1:
        message = gettext_noop("Of the bases that are here, %(name)s was read.")
        bases[0].source.problems.append(Problem("base-chosen", message, {"name": names_of(chosen)}))
    accounted_for = {*_COMPANIONS.values(), Kind.EMPTY, Kind.PEOPLE}
    unread = set(found).difference(chosen)
    if skipped := [each for each in found if each in unread and each.kind not in accounted_for]:
        message = gettext_noop("These files were not read: %(names)s.")
        bases[0].source.problems.append(
            Problem("files-skipped", message, {"names": names_of(skipped)})
        )
    return bases


def _base(sources: list[Source], files: list[Found]) -> Base:
    sizes = [each.file.path.stat().st_size or 1 for each in files]
    return Base(ChainedSource(sources, sizes) if len(sources) > 1 else sources[0], files)


def _neighbours(path: Path, found: list[Found]) -> list[Found]:
    """The XRF and FDT that lie beside a file given alone."""
    if path.is_dir() or len(found) > 1:
        return []
    return [
        Found(File(neighbour, neighbour.name), kind)
        for suffix, kind in _COMPANIONS.items()
        if (neighbour := beside(path.with_name(Path(found[0].file.name).name), suffix))
    ]


def _reader(base: Found, found: list[Found], encoding: str | None) -> Source:
    if base.converted_from:
        encoding = None
    elif encoding and encoding.startswith(("utf-16", "utf-32")):
        message = gettext_noop("%(name)s is not in %(encoding)s.")
        raise ProblemError.of("wrong-encoding", message, name=base.file.name, encoding=encoding)
    source: Source
    if base.kind is Kind.MASTER:
        xrf = companion(base, found, Kind.CROSS_REFERENCE)
        source = MasterSource(base.file.path, xrf, encoding)
    else:
        source = _READERS[base.kind](base.file.path, encoding)
    source.encoding = base.converted_from or source.encoding
    if source.syntax == "isis" and (table := companion(base, found, Kind.FIELD_TABLE)):
        with table.open("rb") as stream:
            source.field_table = read_field_table(stream.read(limits.FIELD_TABLE_SIZE))
    return source
