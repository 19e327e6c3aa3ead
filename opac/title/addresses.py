"""Which of a record's typed addresses may become links."""

import re
from urllib.parse import urlsplit

_SCHEMES = ("http", "https", "ftp")
_CONTROLS = re.compile(r"[\x00-\x1f\x7f\\]")


def safe_address(typed: str) -> str:
    """Blank unless it is a web or FTP address with a host. `www.…` is taken for a web one."""
    address = typed.strip()
    if address.lower().startswith("www."):
        address = f"http://{address}"
    try:
        parts = urlsplit(address)
    except ValueError:
        return ""
    is_safe = parts.scheme in _SCHEMES and parts.hostname and not _CONTROLS.search(address)
    return address if is_safe else ""
