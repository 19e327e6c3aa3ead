"""MARCMaker's names for characters, such as `{acute}` and `{dollar}`."""

import re
from html.entities import name2codepoint

from catalog.files.encodings import marc8

# Each name with its byte in MARC-8.
_BYTES = {
    name: int(byte, 16)
    for name, byte in re.findall(
        r"(\w+):(\w\w)",
        """
        esc:1B dollar:24 bsol:5C lcub:7B rcub:7D joiner:8D nonjoin:8E
        Lstrok:A1 Ostrok:A2 Dstrok:A3 THORN:A4 AElig:A5 OElig:A6 softsign:A7 middot:A8 flat:A9
        reg:AA plusmn:AB Ohorn:AC Uhorn:AD mlrhring:AE mllhring:B0 lstrok:B1 ostrok:B2 dstrok:B3
        thorn:B4 aelig:B5 oelig:B6 hardsign:B7 inodot:B8 pound:B9 eth:BA ohorn:BC uhorn:BD deg:C0
        scriptl:C1 phono:C2 copy:C3 sharp:C4 iquest:C5 iexcl:C6 eszett:C7 euro:C8
        hooka:E0 grave:E1 acute:E2 circ:E3 tilde:E4 macr:E5 breve:E6 dot:E7 uml:E8 diaer:E8
        caron:E9 ring:EA llig:EB rlig:EC rcommaa:ED dblac:EE candra:EF cedil:F0 ogon:F1 dotb:F2
        dbldotb:F3 ringb:F4 dblunder:F5 under:F6 commab:F7 rcedil:F8 breveb:F9 ldbltil:FA
        rdbltil:FB commaa:FE
        """,
    )
}
_CHARACTERS = {name: chr(point) for name, point in name2codepoint.items()}
_CHARACTERS |= {f"{byte:02X}": marc8.ansel_character(byte) for byte in range(256)}
_CHARACTERS |= {name: marc8.ansel_character(byte) for name, byte in _BYTES.items()}
_CHARACTERS = {name: each for name, each in _CHARACTERS.items() if each != "\ufffd"}
_ACCENTS = [name for name, each in _CHARACTERS.items() if marc8.marks_after_letters(each) != each]
_ONE = r"\{(\w{2,9}|U\+[0-9A-Fa-f]{4,5})\}"
_MNEMONIC = re.compile(_ONE)
_ACCENTED = re.compile(
    rf"((?:\{{(?:{'|'.join(_ACCENTS)})\}})+)(\{{\w{{2,9}}\}}|[^\x00-\x1f]?)|{_ONE}"
)
_ESCAPES = {
    **{code: f"{{{code:02X}}}" for code in range(0x20)},
    **{ord(character): f"{{U+{ord(character):04X}}}" for character in "\x85\u2028\u2029\ufeff"},
    **{_BYTES[name]: f"{{{name}}}" for name in ("dollar", "bsol", "lcub", "rcub")},
}


def unescape(text: str) -> str:
    """A named accent precedes its letter; a literal one follows it. Unknown names stay as typed."""
    if "{" not in text:
        return text
    unescaped = _ACCENTED.sub(_accented, text)
    return marc8.halves_joined(unescaped) if "{llig}" in text or "{ldbltil}" in text else unescaped


def escape(text: str) -> str:
    return text.translate(_ESCAPES)


def _accented(found: re.Match[str]) -> str:
    return _MNEMONIC.sub(_character, (found[2] or " ") + found[1] if found[1] else found[0])


def _character(found: re.Match[str]) -> str:
    name = found[1]
    return chr(int(name[2:], 16)) if name.startswith("U+") else _CHARACTERS.get(name, found[0])
