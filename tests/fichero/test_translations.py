import re
from collections import defaultdict

from tests.support.messages import marked_messages, spanish_entries, untranslated


def places(text):
    return set(re.findall(r"%\(\w+\)[sd]", text))


def test_every_message_has_spanish():
    assert untranslated() == {}


def test_no_spanish_is_left_over():
    marked = marked_messages()
    assert [e.msgid for _, e in spanish_entries() if (e.msgctxt, e.msgid) not in marked] == []


def test_a_message_has_one_translation_with_the_same_places():
    translations = defaultdict(set)
    for _, entry in spanish_entries():
        spanish = entry.msgstr or entry.msgstr_plural[1]
        translations[entry.msgctxt, entry.msgid].add(spanish)
        assert places(spanish) == places(entry.msgid_plural or entry.msgid), entry.msgid
    assert {key: found for key, found in translations.items() if len(found) > 1} == {}
