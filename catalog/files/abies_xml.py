"""AbiesWeb's export, streamed. Only its catalogue is read: it also has readers and loans."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from xml.parsers import expat
from xml.sax.saxutils import escape, quoteattr

from catalog.files import limits
from catalog.files.encodings.charsets import UTF8, clean, decode
from catalog.files.encodings.decoder import Decoder
from catalog.files.marc.marcxml import NOT_IN_XML
from catalog.files.marc.marcxml_source import is_xml, with_mended_ampersands
from catalog.records.problems import ProblemError, gettext_noop

_ROOT = re.compile(rb"<Fichero[\s>]")
_CATALOGUE = ("Documentos", "Ejemplares", "TiposEjemplar")
_OF_PEOPLE = re.compile("(?:Catalogo_Auxiliar_)?(?:Lector|Prestamo|Reserva|Usuario|Sancion)")
_CHUNK_SIZE = 1 << 16
_DEEPEST = 32
_CDATA = re.compile(r"(<!\[CDATA\[.*?\]\]>)", re.DOTALL)
_CONTROL_REFERENCE = re.compile(
    "&#0*(?:[0-8]|1[124-9]|2[0-9]|3[01]);|&#x0*(?:[0-8bcef]|1[0-9a-f]);", re.I
)


@dataclass(slots=True)
class Element:
    """A child of one of the file's sections. Its own children are given as texts."""

    section: str
    name: str
    offset: int
    attributes: dict[str, str] = field(default_factory=dict)
    texts: list[tuple[str, str]] = field(default_factory=list)

    @property
    def is_of_people(self) -> bool:
        """Such an element has nothing in it, and stands for all of its kind."""
        return bool(_OF_PEOPLE.match(self.section) or _OF_PEOPLE.match(self.name))


def is_abies_xml(head: bytes) -> bool:
    return is_xml(head) and _ROOT.search(head[:4096]) is not None


class AbiesXml:
    def __init__(self, path: Path, encoding: str | None = None) -> None:
        """The encoding that it declares is not asked, since editors change it unsaid."""
        self.path = path
        accented = (
            each
            for chunk in self._chunks()
            for each in re.split(b"[<>]", chunk)
            if not each.isascii()
        )
        samples = [each for _, each in zip(range(500), accented, strict=False)]
        self._decoder = Decoder(samples, chosen=encoding)
        self.encoding = self._decoder.encoding

    def elements(self) -> Iterator[Element]:
        """Raises ProblemError at any damage: the copies of a book may lie anywhere in the file."""
        parser = expat.ParserCreate(UTF8)
        reader = _Reader(lambda: parser.CurrentByteIndex)
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = reader.start, reader.end
        parser.CharacterDataHandler, parser.EntityDeclHandler = reader.text, _refuse_entities
        try:
            for at, chunk in enumerate(self._chunks()):
                text = self._text(chunk)
                parser.Parse((text if at else text.lstrip("\ufeff \t\r\n")).encode(), False)
                yield from reader.finished
                reader.finished.clear()
                if reader.has_ended:
                    return
            parser.Parse(b"", True)
        except expat.ExpatError as error:
            if not reader.has_ended:  # what follows the end is padding
                raise _damaged(error) from None
        yield from reader.finished

    def without_people(self) -> Iterator[bytes]:
        """The file again, with only what is read of it."""
        section = ""
        yield b'<?xml version="1.0" encoding="UTF-8"?>\n<Fichero>\n'
        for each in self.elements():
            opening = (
                ""
                if each.section == section
                else f"</{section}>" * bool(section) + f"<{each.section}>"
            )
            attributes = "".join(
                f" {name}={quoteattr(text)}" for name, text in each.attributes.items()
            )
            children = "".join(f"<{name}>{escape(text)}</{name}>" for name, text in each.texts)
            yield f"{opening}<{each.name}{attributes}>{children}</{each.name}>\n".encode()
            section = each.section
        yield (f"</{section}>" * bool(section) + "</Fichero>\n").encode()

    def _chunks(self) -> Iterator[bytes]:
        """Each ends at the end of a tag, so that no character or reference is cut in two."""
        rest = b""
        with self.path.open("rb") as file:
            while chunk := file.read(_CHUNK_SIZE):
                whole, mark, rest = (rest + chunk).rpartition(b">")
                if len(rest) > limits.RECORD_SIZE:
                    raise limits.record_too_large()
                yield whole + mark
        yield rest

    def _text(self, chunk: bytes) -> str:
        decoded = (
            self._decoder.decode(chunk.split(b">")).texts
            if not chunk.isascii()
            else [decode(chunk, UTF8)]
        )
        parts = _CDATA.split(NOT_IN_XML.sub(" ", ">".join(decoded)))
        parts[::2] = (
            with_mended_ampersands(_CONTROL_REFERENCE.sub(" ", each)) for each in parts[::2]
        )
        return "".join(parts)


class _Reader:
    """Expat's handlers. Outside the catalogue they only count the depth."""

    def __init__(self, offset: Callable[[], int]) -> None:
        self.finished: list[Element] = []
        self.has_ended = False
        self._offset, self._depth, self._section = offset, 0, ""
        self._element: Element | None = None
        self._pieces: list[str] = []
        self._skipped: set[str] = set()

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        if self._depth > _DEEPEST:
            message = gettext_noop("The XML is nested more than %(limit)s deep.")
            raise ProblemError.of("nested-too-deep", message, limit=_DEEPEST)
        if self._depth == 2:
            self._section = name
        elif self._depth == 3:
            element = Element(self._section, name, self._offset())
            if element.is_of_people:
                self.finished += [element] * (self._section not in self._skipped)
                self._skipped.add(self._section)
            elif self._section in _CATALOGUE:
                element.attributes = {key: _cleaned(text) for key, text in attributes.items()}
                self._element = element
        elif self._element and self._depth == 4:
            self._element.texts += ((key, _cleaned(text)) for key, text in attributes.items())

    def text(self, text: str) -> None:
        if self._element and self._depth > 3:
            self._pieces.append(text)
            if self._offset() - self._element.offset > limits.RECORD_SIZE:
                raise limits.record_too_large()

    def end(self, name: str) -> None:
        if self._element and self._depth == 4:
            if text := _cleaned("".join(self._pieces)):
                self._element.texts.append((name, text))
            self._pieces = []
        elif self._element and self._depth == 3:
            self.finished.append(self._element)
            self._element = None
        self._depth -= 1
        self.has_ended = not self._depth


def _cleaned(text: str) -> str:
    return clean(" ".join(text.split()))


def _refuse_entities(*declaration: object) -> None:
    message = gettext_noop("The XML declares entities, which are not accepted.")
    raise ProblemError.of("xml-entities", message)


def _damaged(error: expat.ExpatError) -> ProblemError:
    endings = (expat.errors.XML_ERROR_NO_ELEMENTS, expat.errors.XML_ERROR_UNCLOSED_TOKEN)
    if (cause := expat.ErrorString(error.code)) in endings:
        message = gettext_noop(
            "The AbiesWeb file is cut off before its end, so books would lack their copies. "
            "Nothing was imported: download it again."
        )
        return ProblemError.of("cut-off", message)
    message = gettext_noop(
        "The AbiesWeb file is damaged at line %(line)s (%(cause)s). "
        "Nothing was imported: export it again."
    )
    return ProblemError.of("bad-xml", message, line=error.lineno, cause=cause)
