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


def test_a_message_is_translated_in_one_file_only():
    files = defaultdict(list)
    for path, entry in spanish_entries():
        files[entry.msgctxt, entry.msgid].append(path.name)
    assert {key: names for key, names in files.items() if len(names) > 1} == {}


def test_a_translation_has_the_places_of_its_message():
    for _, entry in spanish_entries():
        spanish = entry.msgstr or entry.msgstr_plural[1]
        assert places(spanish) == places(entry.msgid_plural or entry.msgid), entry.msgid
