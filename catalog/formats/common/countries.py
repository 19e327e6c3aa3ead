"""ISO 3166 country codes to MARC's own."""

_PAIRS = """
AD:an AE:ts AO:ao AR:ag AT:au AU:at BB:bb BE:be BG:bu BO:bo BR:bl BS:bf BZ:bh CA:xxc CH:sz CI:iv
CL:cl CN:cc CO:ck CR:cr CS:xr CU:cu CZ:xr DD:gw DE:gw DK:dk DO:dr DZ:ae EC:ec EE:er EG:ua ES:sp
ET:et FI:fi FR:fr GB:xxk GD:gd GH:gh GQ:eg GR:gr GT:gt GY:gy HK:cc HN:ho HR:ci HT:ht HU:hu ID:io
IE:ie IL:is IN:ii IQ:iq IR:ir IS:ic IT:it JM:jm JP:ja KE:ke KR:ko LB:le LT:li LU:lu LV:lv MA:mr
MC:mc MX:mx MY:my MZ:mz NG:nr NI:nq NL:ne NO:no NZ:nz PA:pn PE:pe PH:ph PK:pk PL:pl PR:pr PT:po
PY:py RO:rm RS:rb RU:ru SA:su SE:sw SG:si SI:xv SK:xo SN:sg SR:sr SU:ru SV:es TH:th TN:ti TR:tu
TT:tr TW:ch TZ:tz UA:un UK:xxk US:xxu UY:uy VA:vc VE:ve VN:vm YU:rb ZA:sa
"""
MARC_COUNTRIES = dict(pair.split(":") for pair in _PAIRS.split())


def marc_country(iso_code: str) -> str:
    """Blank for a code that is not in the table."""
    return MARC_COUNTRIES.get(iso_code.strip().upper(), "")
