import pytest

from opac.title.addresses import safe_address


@pytest.mark.parametrize(
    ("typed", "address"),
    [
        (" HTTPS://example.org/a?b=1 ", "HTTPS://example.org/a?b=1"),
        ("www.example.org/a", "http://www.example.org/a"),
        ("ftp://example.org/a.pdf", "ftp://example.org/a.pdf"),
    ],
)
def test_web_addresses_are_linked(typed, address):
    assert safe_address(typed) == address


@pytest.mark.parametrize(
    "typed",
    [
        "javascript:alert(1)",
        "javascript://example.org/%0aalert(1)",
        "ht\ntp://example.org",
        "data:text/html,x",
        "//example.org",
        "C:\\libros\\a.pdf",
        "http://[",
        "http:",
    ],
)
def test_anything_else_is_not(typed):
    assert safe_address(typed) == ""
