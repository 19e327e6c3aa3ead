"""The messages that the source marks for translation, and those that have Spanish.

`python -m tests.support.messages [PATH...]` lists the ones that lack it.
"""

import io
import sys
from pathlib import Path

import polib
from babel.messages.extract import DEFAULT_KEYWORDS, extract
from django.conf import settings
from django.utils.translation.template import templatize
from jinja2.ext import babel_extract

from fichero.translations import CATALOGUES

SOURCES = [CATALOGUES.parents[1] / name for name in ("fichero", "catalog", "opac", "templates")]
_KEYWORDS = {
    **DEFAULT_KEYWORDS,
    "gettext_noop": None,
    "gettext_lazy": None,
    "ngettext_lazy": (1, 2),
    "pgettext_lazy": ((1, "c"), 2),
}


def marked_messages(paths=SOURCES):
    """(context, msgid) to a file that has it."""
    found = {}
    for path in paths:
        for file in [path] if path.is_file() else sorted(path.rglob("*")):
            if file.suffix in (".py", ".html", ".jinja", ".xml", ".txt"):
                found.update(dict.fromkeys(_messages_in(file), file))
    return found


def _messages_in(file):
    code = file.read_text(encoding="utf-8")
    if file.suffix not in (".py", ".jinja"):
        code = "\n".join(line.strip() for line in templatize(code).split("\n"))
    method = babel_extract if file.suffix == ".jinja" else "python"
    for _, message, _, context in extract(method, io.BytesIO(code.encode()), _KEYWORDS):
        yield context, message if isinstance(message, str) else message[0]


def spanish_entries():
    for path in sorted(CATALOGUES.glob("*.po")):
        for entry in polib.pofile(str(path), encoding="utf-8"):
            yield path, entry


def untranslated(paths=SOURCES):
    known = {(each.msgctxt, each.msgid) for _, each in spanish_entries() if each.translated()}
    return {key: file for key, file in marked_messages(paths).items() if key not in known}


if __name__ == "__main__":
    settings.configure()
    for (context, msgid), file in untranslated(list(map(Path, sys.argv[1:])) or SOURCES).items():
        print(f"{file}: {f'[{context}] ' if context else ''}{msgid}")
