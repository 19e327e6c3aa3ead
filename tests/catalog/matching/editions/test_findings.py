from pathlib import Path

import polib

from catalog.matching.editions import findings

SPANISH = Path(findings.__file__).parents[3] / "locale" / "es" / "matching.po"


def test_every_finding_is_translated_with_its_values():
    messages = {each.message for each in vars(findings).values() if type(each) is findings.Finding}
    spanish = {entry.msgid: entry.msgstr for entry in polib.pofile(str(SPANISH))}
    assert spanish.keys() == messages
    assert all(("%(values)s" in key) == ("%(values)s" in text) for key, text in spanish.items())
