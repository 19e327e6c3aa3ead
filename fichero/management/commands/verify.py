from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext as _

from catalog.actions.permissions import OPERATOR
from catalog.actions.repair import mend_catalogue
from catalog.maintenance.interrupted import close_interrupted_imports
from catalog.maintenance.verifying import Fault, find_faults
from catalog.records.problems import ProblemError, gettext_noop
from fichero.management.base import CatalogueCommand, make_searchable, progress_bars

_IDS_SHOWN = 20


class Command(CatalogueCommand):
    help = "Check links, titles, copies and the search index against the records."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--repair", action="store_true", help="work out again what is derived")
        parser.add_argument("--json", action="store_true")

    def handle(self, *, repair: bool, **flags: Any) -> None:
        close_interrupted_imports()
        make_searchable()
        found = faults = _find()
        if faults and repair:
            mend_catalogue(OPERATOR)
            faults = _find()
        mended = [each for each in found if each.code not in {left.code for left in faults}]
        if flags["json"]:
            lists = {"faults": list(map(_facts, faults)), "repaired": list(map(_facts, mended))}
            self.print_json({"ok": not faults, **lists})
        else:
            for fault in mended:
                self.say(_("Repaired: %(fault)s") % {"fault": _line(fault)})
            for fault in faults:
                self.say(_line(fault))
            if not faults:
                self.say(_("The catalogue and its search index are consistent."))
        if faults:
            message = (
                gettext_noop("Some faults cannot be repaired. Restore a backup from before them.")
                if repair
                else gettext_noop("Faults were found. To mend them: fichero verify --repair")
            )
            raise ProblemError.of("faults", message)


def _find() -> list[Fault]:
    with progress_bars() as show:
        return find_faults(lambda done: show(_("Checking"), done))


def _facts(fault: Fault) -> dict[str, Any]:
    ids = fault.ids
    return {
        "code": fault.code,
        "message": _(fault.message),
        "count": len(ids),
        "ids": ids[:_IDS_SHOWN],
    }


def _line(fault: Fault) -> str:
    ids = ", ".join(map(str, fault.ids[:_IDS_SHOWN]))
    more = ", …" if len(fault.ids) > _IDS_SHOWN else ""
    return f"{_(fault.message)}: {len(fault.ids)} (id {ids}{more})"
