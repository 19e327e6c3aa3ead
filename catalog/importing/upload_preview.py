"""What the wizard shows before anything is written, kept as JSON on the upload."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from catalog.files.source import Source
from catalog.formats.base import Format
from catalog.formats.common.copy_fields import lift_copies
from catalog.formats.isis import TagMapping
from catalog.formats.registry import format_of
from catalog.formats.spreadsheet.choices import SheetChoices
from catalog.formats.spreadsheet.layout import Layout
from catalog.formats.spreadsheet.opening import TableSource, mappable_columns
from catalog.formats.spreadsheet.questions import questions_about
from catalog.formats.spreadsheet.sheet_view import sheet_view
from catalog.importing.choosing import ChosenFormat, choose_format, sample_of
from catalog.importing.merging import COPIES_UNSURE
from catalog.importing.planning import HELD
from catalog.importing.report import Report
from catalog.models import Upload
from catalog.models.imports import Outcome
from catalog.records.card import card_body
from catalog.records.description import Description
from catalog.records.record import Record
from catalog.storage.derivation import derive

_CARDS = 4
_CANDIDATES = 60
_PROBLEMS_SHOWN = 12


def chosen_format(upload: Upload, source: Source) -> ChosenFormat:
    mapping = TagMapping.from_json(upload.mapping) if upload.mapping else None
    return choose_format(source, upload.organisation, upload.name, upload.format, mapping)


def first_look(source: Source, chosen: ChosenFormat) -> dict[str, Any]:
    """What the start of the file tells."""
    return {
        "container": source.container,
        "encoding": source.encoding,
        "format": chosen.format.code,
        "format_name": chosen.format.name,
        "roles": _roles(source, chosen),
        "rows": source.rows,
        "item_subfields": list(map(asdict, source.item_subfields)),
        "cards": [each.to_json() for each in sample_descriptions(sample_of(source), chosen.format)],
        "warnings": [each.to_json() for each in (*chosen.problems, *source.problems)],
    }


def sheet_look(layouts: list[Layout], choices: SheetChoices) -> dict[str, Any]:
    headings = [each.heading for each in mappable_columns(layouts)]
    questions = [each.to_json() for each in questions_about(layouts, choices)]
    return {"tables": sheet_view(layouts), "headings": headings, "questions": questions}


def _roles(source: Source, chosen: ChosenFormat) -> list[tuple[str, str]] | None:
    """Each mapped column or tag with its role; None if the file needs no mapping."""
    if isinstance(source, TableSource):
        return [(each.heading, each.role) for each in source.columns if each.role]
    if chosen.local:
        roles = chosen.local.mapping["roles"]
        return sorted(
            (pick.removesuffix("^*"), role) for role, picks in roles.items() for pick in picks
        )
    return None


def sample_descriptions(sample: Iterable[Record], format_: Format) -> list[Description]:
    """Records with accents come first, since they are the ones that show a wrong encoding."""
    described = []
    for record in list(sample)[:_CANDIDATES]:
        if not (own := format_of(record, format_)).other_kind(record):
            content, copies, _ = lift_copies(own, record)
            described.append(derive(own, content, copies).description)
    described.sort(key=lambda each: (not each.title, card_body(each).isascii()))
    return described[:_CARDS]


def whole_look(report: Report) -> dict[str, Any]:
    """What only a pass over the whole file tells."""
    job, held = report.job, report.counts[HELD.code]
    listed = sorted(report.listed, key=lambda each: each.outcome != Outcome.REJECTED)
    examples = {
        each.problem.code: each for each in reversed(listed) if each.problem.code != COPIES_UNSURE
    }
    kinds = sorted(
        examples.values(),
        key=lambda each: (each.outcome != Outcome.REJECTED, -report.counts[each.problem.code]),
    )
    return {
        "counts": {
            "created": job.created,
            "updated": job.updated + held,
            "unchanged": job.unchanged - held,
            "rejected": job.rejected,
            "set_aside": job.set_aside,
            "items": job.items,
            "held": held,
        },
        "warnings": job.problems,
        "changes": report.changes,
        "copies_removed": report.copies_removed,
        "copies_unsure": report.counts[COPIES_UNSURE],
        "unsure_examples": [
            each.problem.params for each in report.listed if each.problem.code == COPIES_UNSURE
        ][:_CARDS],
        "kinds": [
            {
                "position": each.position,
                "problem": each.problem.to_json(),
                "count": report.counts[each.problem.code],
            }
            for each in kinds[:_PROBLEMS_SHOWN]
        ],
    }
