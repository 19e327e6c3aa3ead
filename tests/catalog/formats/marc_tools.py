"""Outside opinions on MARC 21 output: yaz-marcdump and marclint."""

import re
import shutil
import subprocess

import pymarc
import pytest


def to_iso2709(record):
    written = pymarc.Record(leader=record.leader, force_utf8=True)
    for field in record.fields:
        if field.tag < "010":
            written.add_field(pymarc.Field(field.tag, data=field.value))
        else:
            subfields = [pymarc.Subfield(code, text) for code, text in field.subfields]
            written.add_field(pymarc.Field(field.tag, list(field.indicators), subfields))
    return written.as_marc()


def _run(tool, *arguments):
    if not shutil.which(tool):
        pytest.skip(f"{tool} is not installed")
    return subprocess.run(
        [tool, *arguments], capture_output=True, text=True, errors="replace", check=True
    )


def yaz_complaints(path):
    result = _run("yaz-marcdump", "-n", str(path))
    return (result.stdout + result.stderr).splitlines()


def marclint_faults(path):
    """Lines such as `245: Must end with . (period).`"""
    report = _run("marclint", "--quiet", "--nostats", str(path)).stdout
    return [line for line in report.splitlines() if re.match(r"[0-9X]{3}: |Invalid|Field ", line)]


def faults_of(records, tmp_path):
    path = tmp_path / "crosswalked.mrc"
    path.write_bytes(b"".join(to_iso2709(record) for record in records))
    return yaz_complaints(path) + marclint_faults(path)
