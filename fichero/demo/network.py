"""Reads the demo's schools and periodicals."""

import tomllib
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

DATA = Path(__file__).with_name("data")


@dataclass(frozen=True, kw_only=True)
class School:
    """The keys are explained in data/network.toml."""

    code: str
    name: str
    district: str
    address: str
    hours: str
    format: str
    file: str
    writer: str
    encoding: str | None = None
    shelves: dict[str, float]
    habits: dict[str, float] = field(default_factory=dict)
    typed_files: list[str] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class Serial:
    fields: dict[str, str]
    holdings: dict[str, list[str]]


@dataclass(frozen=True, kw_only=True)
class Network:
    code: str
    name: str
    districts: dict[str, str]
    schools: list[School]
    serials: list[Serial]


@cache
def read_network() -> Network:
    network, serials = (
        tomllib.loads((DATA / name).read_text("utf-8")) for name in ("network.toml", "serials.toml")
    )
    schools = [School(**each) for each in network.pop("schools")]
    return Network(**network, schools=schools, serials=[Serial(**s) for s in serials["serials"]])
