"""Records, and ways to put them in files and read them back."""

import struct
import tempfile
import unicodedata
from pathlib import Path

from hypothesis import strategies as st

from catalog.files.writers import make_writer
from catalog.importing.opening import open_source
from catalog.records.problems import ProblemError
from catalog.records.record import Field, Record

LEADER = "00000nam a2200000 a 4500"


def book(title, number="1"):
    fields = [Field("001", number), Field.marc("245", "10", [("a", title), ("c", "Ana")])]
    return Record(fields, LEADER)


BOOKS = [book("Psicología del niño"), book("El año # 1 en $ y {x}", "2"), book("Pingüino", "3")]
ISIS_BOOKS = [
    Record([Field("024", "Educación rural " * 9), Field("016", "Muñoz, José^rcomp.")]),
    Record([Field("024", "Programación ágil en C# y en F#"), Field("020", "Colección #3#")]),
    Record([Field("024", "Árboles"), Field("003", "863 G216")]),
]


def written(name, records, encoding=None):
    writer = make_writer(name, encoding)
    return writer.start() + b"".join(writer.write(each).data for each in records) + writer.finish()


def iso(fields, *, coding=b"a", end=b"\x1e", record_end=b"\x1d"):
    """One ISO 2709 record from undecoded fields, made without the project's writers."""
    directory, body = b"", b""
    for tag, value in fields:
        directory += b"%s%04d%05d" % (tag, len(value) + 1, len(body))
        body += value + end
    base = 25 + len(directory)
    kind = b"nam %s22" % coding if end == b"\x1e" else b"0000000"
    leader = b"%05d%s%05d a 4500" % (base + len(body) + 1, kind, base)
    return leader + directory + end + body + record_end


def isis_iso(*values):
    return iso([(b"024", each) for each in values], end=b"#", record_end=b"#")


MASTER_LAYOUTS = {
    "packed": ("<ih6xHHH", "<HHH"),
    "aligned": ("<ih8xHHH", "<HHH"),
    "ffi-packed": ("<ii6xIHH", "<HII"),
    "ffi-aligned": ("<ii8xIHH", "<H2xII"),
}


def master(versions, layout="packed", shift=0, deleted=()):
    """The .mst and .xrf of (MFN, record) pairs, of which a later one supersedes an earlier."""
    leader, entry = map(struct.Struct, MASTER_LAYOUTS[layout])
    data, pointers = bytes(64), {}
    for mfn, record in versions:
        directory, body = b"", b""
        for tag, value in record.fields:
            directory += entry.pack(int(tag), len(body), len(value.encode()))
            body += value.encode()
        base = leader.size + len(directory)
        body += b" " * (-(base + len(body)) % max(2, 1 << shift))
        pointer = ((len(data) // 512 + 1) * 2048 + len(data) % 512) >> shift
        pointers[mfn] = -pointer if mfn in deleted else pointer
        data += leader.pack(mfn, base + len(body), base, len(record.fields), mfn in deleted)
        data += directory + body
    control = struct.pack("<iiiHBB", 0, max(pointers) + 1, len(data) // 512 + 1, 1, 0, shift)
    xrf = struct.pack("<128i", -1, *(pointers.get(mfn, 0) for mfn in range(1, 128)))
    return control + data[16:] + bytes(-len(data) % 512), xrf


class Reading:
    def __init__(self, path, **options):
        with open_source(path, **options) as source:
            self.source, self.entries = source, list(source.entries())
        self.records = [each.record for each in self.entries if each.record]
        self.rejected = [each for each in self.entries if not each.record]
        of_entries = [problem for each in self.entries for problem in each.problems]
        self.codes = [each.code for each in (*source.problems, *of_entries)]


def read(data, name="upload", beside=None, **options):
    with tempfile.TemporaryDirectory() as folder:
        for each, content in {name: data, **(beside or {})}.items():
            Path(folder, each).write_bytes(content)
        return Reading(Path(folder, name), **options)


def refusal(data, *arguments, **options):
    try:
        read(data, *arguments, **options)
    except ProblemError as error:
        return error.problem
    raise AssertionError("the file was accepted")


def _nfc(text):
    return unicodedata.normalize("NFC", text)


def records_of(alphabet, syntax):
    texts = st.text(alphabet, max_size=120).map(_nfc)
    if syntax == "isis":
        fields = st.builds(Field, st.integers(1, 4000).map("{:03}".format), texts)
        return st.builds(Record, st.lists(fields, min_size=1, max_size=6))
    subfields = st.lists(st.tuples(st.sampled_from("abz09"), texts), min_size=1, max_size=3)
    tags, indicators = (
        st.sampled_from(["100", "245", "952"]),
        st.text("01 ", min_size=2, max_size=2),
    )
    fields = st.builds(Field.marc, tags, indicators, subfields) | st.builds(
        Field, st.just("008"), texts
    )
    return st.builds(Record, st.lists(fields, min_size=1, max_size=6), st.just(LEADER))
