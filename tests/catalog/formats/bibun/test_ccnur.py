from catalog.formats.bibun.ccnur import ccnur_problems
from tests.catalog.formats.bibun.samples import typed

PRINTED = ("1 00000023", "7 REVISTA", "36 ^tActa", "46 ^canual", "47 ^eUBA", "48 AR", "50 es")
PRINTED += ("76 AFA", "98 AFA00000023")


def obstacles(*fields, **options):
    problems = ccnur_problems(typed(*PRINTED, *fields), **options)
    return [problem.tag for problem in problems if problem.blocking]


def test_any_subject_field_will_do_unless_the_library_declared_one():
    assert obstacles() == ["065"]
    assert obstacles("62 QUIMICA") == []
    assert obstacles("62 QUIMICA", subject_tag="061") == ["061"]


def test_controlled_terms_must_name_their_source():
    assert obstacles("65 QUIMICA") == ["087"]


def test_electronic_serials_need_more_and_online_ones_an_address():
    assert obstacles("62 A", "8 CD-ROM") == ["059", "120"]
    assert obstacles("62 A", "8 EN-LINEA") == ["059", "120", "856", "075"]


def test_wrong_numbers_and_half_written_relations_stop_a_record():
    assert obstacles("62 A", "15 0326-8561", "57 ^tOtra", "98 AFA7") == ["015", "057", "098"]


def test_a_missing_issn_is_only_mentioned():
    problems = ccnur_problems(typed(*PRINTED, "62 A"))
    assert (problems[0].tag, problems[0].blocking) == ("015", False)


def test_a_book_is_not_taken():
    assert [each.code for each in ccnur_problems(typed("24 ^tLibro"))] == ["ccnur-not-serial"]
