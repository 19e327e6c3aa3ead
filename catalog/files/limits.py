"""How much input is accepted. A million MARC records take about 2 GiB, or 6 GiB as XML."""

from catalog.records.problems import ProblemError, gettext_noop

MIB = 1 << 20
FILE_SIZE = 16_384 * MIB
UNPACKED_SIZE = 16_384 * MIB
RECORD_SIZE = 4 * MIB
FIELD_TABLE_SIZE = 1 * MIB
NESTING = 3
FILES_IN_ARCHIVE = 10_000
UNREADABLE_RECORDS = 1000
# A sheet may have far more numbered but empty rows than books.
UNREADABLE_FOR_EACH_READABLE = 10
# Catalogues shrink about 5 to 50 times. A small archive may do better without doing harm.
COMPRESSION_RATIO = 200
UNPACKED_SIZE_AT_ANY_RATIO = 64 * MIB


def check_file_size(name: str, size: int) -> None:
    if size > FILE_SIZE:
        message = gettext_noop("%(name)s is larger than the limit of %(limit)s MiB.")
        raise ProblemError.of("file-too-large", message, name=name, limit=FILE_SIZE // MIB)


def unpacked_allowance(packed_size: int) -> int:
    return min(UNPACKED_SIZE, max(UNPACKED_SIZE_AT_ANY_RATIO, packed_size * COMPRESSION_RATIO))


def record_too_large() -> ProblemError:
    message = gettext_noop("The record is larger than the limit of %(limit)s MiB.")
    return ProblemError.of("record-too-large", message, limit=RECORD_SIZE // MIB)


def check_unreadable(unreadable: int, readable: int) -> None:
    """Both are counts of the records read so far."""
    if unreadable > UNREADABLE_RECORDS + UNREADABLE_FOR_EACH_READABLE * readable:
        message = gettext_noop(
            "Of the first %(read)s records, %(unreadable)s cannot be read, so nothing was "
            "imported. The file may be damaged: export it again."
        )
        raise ProblemError.of(
            "mostly-unreadable", message, read=unreadable + readable, unreadable=unreadable
        )
