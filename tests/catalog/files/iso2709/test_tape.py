from io import BytesIO

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.files.iso2709.tape import BLOCK_SIZE, is_tape, unblock_tape
from tests.catalog.formats.ibermarc.examples import raw_from, record_from

MARK = None


def record_of(size):
    return raw_from(record_from("245 10$aEOF1", f"500 ##$a{'x ' * (size // 2)}"), str.encode)


def blocks_of(records, end=b"EOF1", count=None):
    data = [
        each[at : at + BLOCK_SIZE] for each in records for at in range(0, len(each), BLOCK_SIZE)
    ]
    trailer = end.ljust(54) + b"%06d" % (count or len(data))
    volume, header = b"VOL1BE7601".ljust(79) + b"1", b"HDR1INST. BIBL. HISP.BE7601".ljust(80)
    return [volume, header, MARK, *data, MARK, trailer.ljust(80), MARK, MARK]


def plain(blocks):
    return b"".join(block or b"\x13" for block in blocks)


def without_marks(blocks):
    return b"".join(filter(None, blocks))


def padded(blocks):
    return b"".join(block.ljust(BLOCK_SIZE, b"\0") for block in blocks if block)


def as_lines(blocks):
    return b"".join(
        (block.rstrip() if block[:3] in (b"HDR", b"EOF") else block) + b"\r\n"
        for block in blocks
        if block
    )


def simh(blocks):
    def framed(block):
        length = len(block).to_bytes(4, "little")
        return length + block + b"\0" * (len(block) % 2) + length

    return b"".join(framed(block) if block else bytes(4) for block in blocks)


def aws(blocks):
    image, previous = b"", bytes(2)
    for block in blocks:
        length = len(block or b"").to_bytes(2, "little")
        image += length + previous + (b"\xa0\0" + block if block else b"\x40\0")
        previous = length
    return image


def unblocked(image):
    target = BytesIO()
    problems = unblock_tape(BytesIO(image), target)
    return target.getvalue(), [problem.code for problem in problems]


@pytest.mark.parametrize("imaged", [plain, without_marks, padded, as_lines, simh, aws])
@given(sizes=st.lists(st.integers(0, 7000), max_size=4))
def test_every_kind_of_image_gives_the_same_records(imaged, sizes):
    records = [record_of(size) for size in sizes]
    image = imaged(blocks_of(records))
    assert is_tape(image[:80])
    assert unblocked(image) == (b"".join(records), [])


def test_a_long_tape_of_two_files_is_read_through():
    records = [record_of(5000)] * 200
    assert unblocked(plain(blocks_of(records)) * 2) == (b"".join(records) * 2, [])


def test_a_plain_iso_file_is_not_a_tape():
    assert not is_tape(record_of(10))


def test_a_cut_tape_keeps_what_was_read_and_says_so():
    first, second = record_of(10), record_of(3000)
    image = plain(blocks_of([first, second]))[:1000]
    data, codes = unblocked(image)
    assert data == first + second[: 1000 - 161 - len(first)] + b"\x1d"
    assert codes == ["tape-unfinished"]


def test_a_wrong_block_count_and_a_further_volume_are_reported():
    assert unblocked(plain(blocks_of([record_of(10)], count=5)))[1] == ["tape-block-count"]
    assert unblocked(plain(blocks_of([record_of(10)], end=b"EOV1")))[1] == ["tape-continues"]


@pytest.mark.parametrize("imaged", [plain, simh, aws])
@given(place=st.integers(0, 3400), damage=st.binary(max_size=30))
def test_damage_never_crashes_and_leaves_only_closed_records(imaged, place, damage):
    image = imaged(blocks_of([record_of(3000)]))
    data, _ = unblocked(image[:place] + damage + image[place + 10 :])
    assert data[-1:] in (b"", b"\x1d")
