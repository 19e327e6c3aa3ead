"""The change that a batch makes to copies."""

from dataclasses import dataclass, replace

from catalog.actions.items.subfields import with_status_flags
from catalog.formats.base import Format
from catalog.records.copy import Copy, Status
from catalog.records.text import fold
from catalog.revising.editable_fields import require_plain


@dataclass(frozen=True, kw_only=True)
class CopyEdit:
    """A value is named by an attribute of Copy, or by `$` and the code of another subfield."""

    values: dict[str, str]
    where: str = ""  # only the copies in which this value is `equals`
    equals: str = ""

    def apply(self, format_: Format, copy: Copy) -> Copy:
        if self.where and fold(_value(copy, self.where).strip()) != fold(self.equals):
            return copy
        # A copy that has left the library is touched only if it is asked for by its status.
        if copy.status == Status.WITHDRAWN and self.where not in _ASK_FOR_WITHDRAWN:
            return copy
        changed = copy
        for name, text in self.values.items():
            require_plain(format_, text)
            changed = _with_value(changed, name, text)
        if changed.status == copy.status:
            return changed
        if copy.status == Status.WITHDRAWN:
            changed = replace(changed, withdrawn_on="", withdrawal_reason="")
        return with_status_flags(format_, changed)


_ASK_FOR_WITHDRAWN = ("status", "withdrawn_on", "withdrawal_reason")


def _value(copy: Copy, name: str) -> str:
    return dict(copy.extra).get(name[1:], "") if name.startswith("$") else str(getattr(copy, name))


def _with_value(copy: Copy, name: str, text: str) -> Copy:
    if not name.startswith("$"):
        return replace(copy, **{name: text})  # type: ignore[arg-type]
    if _value(copy, name) == text:
        return copy
    others = tuple(each for each in copy.extra if each[0] != name[1:])
    return replace(copy, extra=(*others, (name[1:], text)) if text else others)
