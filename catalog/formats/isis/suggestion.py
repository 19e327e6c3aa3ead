"""Suggests a mapping: a known layout first, then field names, then the look of the values."""

from collections.abc import Mapping, Sequence

from catalog.files.source import TableField
from catalog.formats.isis.guess_from_values import (
    address_code,
    imprint_picks,
    roles_by_look,
    titles_by_look,
)
from catalog.formats.isis.layouts import known_layout
from catalog.formats.isis.mapping import ROLES, Pick, TagMapping
from catalog.formats.isis.names import is_private_name, role_named
from catalog.formats.isis.survey import Usage, survey
from catalog.records.record import Record

Roles = dict[str, list[Pick]]

# A second "Fecha" or "Ciudad" is that of a meeting, a purchase or a loan.
_ONCE = {"year", "place", "edition", "call_number", "inventory"}
_ALL_SUBFIELDS = {"extent", "series", "source", "subject", "call_number"}


def suggest_mapping(sample: Sequence[Record], field_table: Sequence[TableField] = ()) -> TagMapping:
    """Leaves private whatever it is unsure of."""
    usages = survey(sample)
    table = _field_table(usages, field_table)
    private = {tag for tag, each in table.items() if is_private_name(each.name)}
    roles = {
        role: [pick for pick in picks if pick.tag in table and pick.tag not in private]
        for role, picks in known_layout(usages).items()
    }
    is_known = bool(roles)

    def unexplained() -> list[str]:
        taken = private | {pick.tag for picks in roles.values() for pick in picks}
        return [tag for tag in table if tag not in taken]

    for tag in unexplained():
        for role, pick in _named(table[tag], usages.get(tag, Usage(tag))):
            if not (role in _ONCE and roles.get(role)):
                roles.setdefault(role, []).append(pick)
    if not is_known:
        _set_hosts_apart(roles, usages)
        if not roles.get("title"):
            unused = [usages[tag] for tag in unexplained() if tag in usages]
            roles["title"] = titles_by_look(unused, len(sample))
        unnamed = [usages[tag] for tag in unexplained() if tag in usages and not table[tag].name]
        for role, picks in roles_by_look(unnamed, len(sample)).items():
            roles[role] = roles.get(role) or picks
    chosen = {role: tuple(roles[role]) for role in ROLES if roles.get(role)}
    return TagMapping(chosen, tuple(table.values()))


def _field_table(
    usages: Mapping[str, Usage], field_table: Sequence[TableField]
) -> dict[str, TableField]:
    """The FDT, widened to what the records hold."""
    table = {each.tag: each for each in field_table}
    for tag, usage in usages.items():
        listed = table.get(tag, TableField(tag, ""))
        subfields = dict(listed.subfields)
        subfields |= {code: "" for code in sorted(usage.codes) if code not in subfields}
        table[tag] = TableField(
            tag,
            listed.name,
            listed.repeatable or len(usage.fields) > len(usage.records),
            tuple(subfields.items()) if any(subfields) else (),
        )
    return table


def _named(listed: TableField, usage: Usage) -> list[tuple[str, Pick]]:
    role = role_named(listed.name)
    by_subfield = [
        (named, Pick(listed.tag, (code,)))
        for code, name in listed.subfields
        if (named := role_named(name)) in ROLES
    ]
    if role == "imprint":
        return by_subfield or list(imprint_picks(usage).items())
    if not role:
        # The date or the notes of some other thing are not the document's.
        return [each for each in by_subfield if each[0] in ("inventory", "call_number")]
    main = address_code(usage) if role == "url" else None
    codes = [usage.main_code if main is None else main]
    if role in _ALL_SUBFIELDS:
        codes += [code for code, name in listed.subfields if not is_private_name(name)]
    elif codes == ["a"] and role in ("title", "author", "corporate_author"):
        codes += [c for c, name in listed.subfields if c == "b" and not is_private_name(name)]
    return [(role, Pick(listed.tag, tuple(dict.fromkeys(codes))))]


def _set_hosts_apart(roles: Roles, usages: Mapping[str, Usage]) -> None:
    """Among several titles, one that many records share is a journal's or a series'."""
    titles = roles.get("title", [])
    for pick in titles[1:]:
        usage = usages.get(pick.tag)
        if usage and usage.variety < 0.5:
            roles.setdefault("source", []).append(pick)
            roles.setdefault("series", []).append(pick)
