"""What is wrong with a file, a record or a request, in a form that can be stored and translated."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any


def gettext_noop(message: str) -> str:
    """Mark a message for translation in code that must not import Django."""
    return message


@dataclass(frozen=True, slots=True)
class Problem:
    """`message` is an English template with %(name)s places; `code` is stable, for programs.

    A `blocking` problem makes a record unusable: a worksheet refuses it, an import flags it.
    """

    code: str
    message: str
    params: Mapping[str, str | int] = field(default_factory=dict)
    tag: str = ""
    blocking: bool = False

    def render(self, translate: Callable[[str], str] = gettext_noop) -> str:
        return translate(self.message) % self.params if self.params else translate(self.message)

    def __str__(self) -> str:
        return self.render()

    def to_json(self) -> dict[str, Any]:
        return {
            "code": self.code,
            "message": self.message,
            "params": dict(self.params),
            "tag": self.tag,
            "blocking": self.blocking,
        }

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Problem:
        return cls(**stored)


class ProblemError(Exception):
    """A failure whose cause the user can understand and mend."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.problem = problem

    @classmethod
    def of(cls, code: str, message: str, **params: str | int) -> ProblemError:
        return cls(Problem(code, message, params, blocking=True))
