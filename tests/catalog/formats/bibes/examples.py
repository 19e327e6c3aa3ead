"""A small linked BIBES base made of the manual's example values. A record's MFN is its position."""

from catalog.records.record import Field, Record, tag_of


def typed(fields, mfn=None):
    """A record from {tag: text} as typed on a worksheet, with `%` between repeats."""
    repeats = ((tag, value) for tag, text in fields.items() for value in text.split("%"))
    return Record([Field(tag_of(tag), value) for tag, value in repeats], mfn=mfn)


_BASE = [
    {
        1: "15-9^nGab",
        2: "00152D%00153%00287",
        3: "82^lHER",
        15: "Hernández, José",
        18: "Martín Fierro",
        20: "230 p",
        25: "Biblioteca clásica y contemporánea^n228",
        38: "Plus Ultra",
        39: "Buenos Aires",
        43: "1985",
        67: "2",
        80: "LITERATURA ARGENTINA",
        97: "19951003",
    },
    {
        1: "15-9",
        2: "00596%02782",
        3: "82^lHER",
        38: "Edsude",
        66: "1",
        92: "02782-19960909-extravío",
        97: "19951221",
        100: "Martín Fierro. -- 3a ed. -- Buenos Aires : Edsude, 1974^p350 p",
    },
    {
        1: "15-9",
        6: "s",
        29: "Municipalidad de la Ciudad de Buenos Aires^nBuenos Aires. Municipalidad",
        30: "La Obra : revista de educación",
        33: "mensual",
        34: "1991, vol 3 (1-4)%1992, vol 4 (1,3-5)",
        35: "0328-2287",
        39: "Buenos Aires",
        43: "1990-",
        80: "EDUCACION",
    },
    {
        1: "15-9",
        6: "as",
        15: "Sabor, Josefa",
        18: "<La> deserción escolar",
        20: "p 52-63",
        31: "Año IV, nº 2 (mar/abr 1990)",
        66: "3",
        76: "deserción escolar%analfabetismo",
        97: "19960111",
    },
    {
        1: "15-9",
        6: "as",
        18: "<¿>Quién habla?",
        31: "Nº 128 (jul 1987)",
        76: "Piaget, Jean%psicología genética",
        130: "Todo es historia",
    },
    {
        1: "15-9",
        2: "00540S^bvol 1%00541S^bvol 2, ej 2%00364^bvol 2, ej 1",
        3: "82^lCUE",
        16: "Rodríguez, Alberto^fcomp%Campos, Susana^fprol",
        18: "Cuentos de dos orillas",
        20: "2 v",
        38: "Kapelusz",
        39: "Buenos Aires",
        43: "1984-1987",
        99: "Edición de baja calidad",
        116: "Borges, Jorge Luis%Cortázar, Julio%Onetti, Juan Carlos",
        118: "<El> Sur%Funes el memorioso%<El> otro cielo%<El> perseguidor"
        "%<El> infierno tan temido",
        168: "El Sur ; Funes el memorioso / Jorge Luis Borges"
        "%El otro cielo ; El perseguidor / Julio Cortázar"
        "%El infierno tan temido / Juan Carlos Onetti",
    },
    {
        1: "15-9",
        6: "am",
        15: "Onetti, Juan Carlos",
        18: "<El> infierno tan temido",
        20: "p 52-63",
        66: "6",
    },
    {
        1: "15-9",
        2: "00288D",
        3: "82^lBOR",
        15: "Borges, Jorge Luis",
        16: "Chater, Raphael^fprol",
        18: "Funes el memorioso",
        115: "Cortázar, Julio",
        116: "Testa, Natalia^fprol",
        118: "<El> perseguidor",
    },
    {
        1: "15-9",
        2: "03028P",
        3: "372.4^lARG",
        9: "IN",
        15: "Argentina. Ministerio de Educación y Cultura. Dirección de Presupuesto",
        17: "Facultad Latinoamericana de Ciencias Sociales^sFLACSO^fpatroc",
        18: "<El> gasto en educación",
        20: "156 p : il",
        38: "Humanitas",
        39: "Buenos Aires",
        43: "1992",
        47: "84-487-0415-0",
        68: "Versión preliminar%Cronología del <Descubrimiento de América> p.50-52",
        80: "AMÉRICA LATINA-CONDICIONES SOCIALES",
        138: "CELATS",
        139: "Lima",
        143: "c1990",
    },
    {
        1: "15-9",
        2: "00542S",
        3: "82^lNER",
        15: "Neruda, Pablo^d1904-1973^oNeftalí Reyes",
        16: "Soldi, Raúl^fil",
        18: "<20=veinte> poemas de amor",
        25: "El libro de bolsillo^n38^sLiteratura",
        41: "4a ed aum y corregida",
        43: "1993, c1985",
    },
]

RECORDS = [typed(fields, mfn) for mfn, fields in enumerate(_BASE, 1)]
(
    MOTHER,
    OTHER_EDITION,
    SERIAL,
    ARTICLE,
    LOOSE_ARTICLE,
    ANTHOLOGY,
    STORY,
    TWO_WORKS,
    CORPORATE,
    POEMS,
) = RECORDS
