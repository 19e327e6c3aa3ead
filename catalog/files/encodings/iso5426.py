"""ISO 5426, UNIMARC's own character set, to Unicode. An accent precedes its letter."""

import re

_UNUSED = "\ufffd"
_SIGNS = "\xa0¡„£$¥†§′‘“«♭©℗®ʻʼ‚???‡·″’”»♯ʹʺ¿"
_ACCENTS = (
    "\u0309\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0308\u030a\u0315\u0313\u030b\u031b\u030c"
    "\u0327\u031c\u0326\u0328\u0325\u032e\u0323\u0324\u0332\u0333\u0329\u032d?\u0360??"
)
_LETTERS = "?ÆĐ???Ĳ?ŁØŒ?Þ????æđð?ıĳ?łøœßþ???"
# 0x88 and 0x89 enclose the words under which a title does not file.
_CONTROLS = "????????\x98\x9c" + "?" * 22
_TABLE = "".join(map(chr, range(128))) + (_CONTROLS + _SIGNS + _ACCENTS + _LETTERS).replace(
    "?", _UNUSED
)
_ACCENTS_THEN_LETTER = re.compile("([\u0300-\u036f]+)([^\x00-\x1f]?)")


def decode(data: bytes) -> str:
    """Accents follow their letters, not yet composed. A byte with no meaning becomes U+FFFD."""
    text = data.decode("latin-1").translate(_TABLE)
    return _ACCENTS_THEN_LETTER.sub(lambda found: (found[2] or " ") + found[1], text)
