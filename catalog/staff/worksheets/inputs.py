from typing import Any

from django import forms


def one_line(text: str) -> str:
    """Labels go into MARC notes, where a control character would split the field."""
    return " ".join("".join(each if each.isprintable() else " " for each in text).split())


class LineField(forms.CharField):
    def to_python(self, value: Any) -> str:
        return one_line(super().to_python(value) or "")
