"""Builds a base's definition and worksheet from its mapping."""

from catalog.files.source import TableField
from catalog.formats.definition import (
    Completion,
    Definition,
    FieldDefinition,
    Section,
    SubfieldDefinition,
    Technique,
    Worksheet,
)
from catalog.formats.isis.mapping import TagMapping, Visibility

_SECTIONS = {
    "Título y autores": {
        "title": "Título",
        "subtitle": "Subtítulo",
        "other_title": "Otro título",
        "author": "Autor",
        "corporate_author": "Autor institucional",
    },
    "Publicación": {
        "edition": "Edición",
        "place": "Lugar",
        "publisher": "Editorial",
        "year": "Año",
        "extent": "Extensión",
        "series": "Serie",
        "source": "Publicado en",
        "isbn": "ISBN",
        "issn": "ISSN",
        "language": "Idioma",
    },
    "Contenido": {"subject": "Materia", "summary": "Resumen", "note": "Nota", "public": "Nota"},
    "Ubicación": {"call_number": "Signatura", "url": "Dirección web", "inventory": "Inventario"},
}
_ROLE_LABELS = {role: label for roles in _SECTIONS.values() for role, label in roles.items()}
_COMPLETIONS: dict[str, Completion] = {
    "author": "author",
    "corporate_author": "author",
    "subject": "subject",
    "publisher": "publisher",
    "series": "series",
}
_PROSE = {"title", "subtitle", "other_title", "summary", "note", "public"}


def build_definition(mapping: TagMapping, name: str, copy_tags: set[str]) -> Definition:
    table = {each.tag: each for each in mapping.fields}
    for picks in mapping.roles.values():
        for pick in picks:
            table.setdefault(pick.tag, TableField(pick.tag, "", repeatable=True))
    visibility = Visibility(mapping)
    fields = {tag: _field(each, mapping, visibility) for tag, each in table.items()}
    groups = {
        label: [pick.tag for role in roles for pick in mapping.picks(role)]
        for label, roles in _SECTIONS.items()
    }
    sections, placed = [], set(copy_tags)
    for label, tags in {**groups, "Datos internos": list(fields)}.items():
        if fresh := tuple(tag for tag in dict.fromkeys(tags) if tag not in placed):
            sections.append(Section(label=label, tags=fresh))
            placed.update(fresh)
    worksheet = Worksheet(code="base", label=name, sections=tuple(sections))
    return Definition(fields=fields, worksheets={worksheet.code: worksheet})


def _field(listed: TableField, mapping: TagMapping, visibility: Visibility) -> FieldDefinition:
    roles = mapping.roles_of(listed.tag)
    only_role = roles[0] if len(roles) == 1 else ""
    label = listed.name or ", ".join(dict.fromkeys(_ROLE_LABELS[role] for role in roles))
    subfields = _subfields(listed, mapping, visibility)
    index: tuple[Technique, ...] = ("subfields", "brackets", "words")
    return FieldDefinition(
        tag=listed.tag,
        label=label or f"Campo {listed.tag.lstrip('0')}",
        repeatable=listed.repeatable,
        private=listed.tag not in visibility.tags,
        subfields=subfields,
        completes="" if subfields else _COMPLETIONS.get(only_role, ""),
        multiline=only_role in ("summary", "note"),
        index=("words",) if roles and _PROSE.issuperset(roles) else index,
    )


def _subfields(
    listed: TableField, mapping: TagMapping, visibility: Visibility
) -> tuple[SubfieldDefinition, ...]:
    role_of = {
        code: role
        for role, picks in mapping.roles.items()
        for pick in picks
        if pick.tag == listed.tag
        for code in pick.codes
    }
    names = dict.fromkeys(code for code, _ in listed.subfields) | dict.fromkeys(role_of)
    if not any(names):
        return ()
    given = dict(listed.subfields)
    return tuple(
        SubfieldDefinition(
            code=code,
            label=given.get(code)
            or _ROLE_LABELS.get(role_of.get(code, ""))
            or (f"Subcampo {code}" if code else "Texto"),
            repeatable=bool(code),  # an FDT does not say, so a repeat is no fault
            private=not visibility.shows(listed.tag, code),
            completes=_COMPLETIONS.get(role_of.get(code, ""), ""),
        )
        for code in sorted(names, key=bool)
    )
