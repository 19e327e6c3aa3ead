"""DOCPAL records made from the manual's examples."""

from catalog.records.record import Field, Record, tag_of


def sheet(values):
    """Field numbers to text, typed with `#` between repeats."""
    return Record(
        [Field(tag_of(number), each) for number, text in values.items() for each in text.split("#")]
    )


ARTICLE = {
    1: "70BR0000201",
    2: "PA",
    3: "a",
    4: "Cortés, Fernando#Flisfisch, Angel",
    5: "CELADE. PISPAL",
    7: "Santiago",
    8: "CL",
    9: "Populacao economicamente activa de Guanabara: estudo demográfico.",
    10: "Población económicamente activa de Guanabara: un estudio demográfico.",
    11: "The economically active population of Guanabara: a demographic study.",
    12: "18-40",
    29: "Urban Soc. C.",
    30: "0046-9963",
    31: "VOL#5#C",
    32: "no.#4#1",
    33: "19750000",
    34: "Primavera",
    35: "Primavera de 1975.",
    61: "Pt",
    62: "Es#En",
    71: "Mide la fuerza de trabajo.",
    72: "Compara dos censos.",
    76: "<MANO DE OBRA> <CENSOS>",
}
REPORT = {
    1: "00XZ0000300",
    2: "IC",
    3: "m",
    16: "Honduras. Dirección General de Estadística y Censos.#CELADE.",
    17: "Tegucigalpa",
    18: "HN",
    19: "Action taken at Bucharest",
    20: "Medidas adoptadas en Bucarest",
    22: "0-471-95869-7",
    23: "3",
    24: "i-xxii; 1-226.",
    25: "diags.",
    26: "Fundação Getulio Vargas",
    27: "Sao Paulo",
    28: "BR",
    29: "Serie de Divulgación",
    33: "19760706",
    35: "6 Julio 1976",
    36: "AIP ID 70-P",
    41: "Conferencia Mundial de Salud, 3a.",
    42: "Bucarest",
    44: "19740830",
    46: "19-30 August 1974",
    58: "CELPUB",
    59: "CL 15.00",
    60: "GENERAL",
    61: "En",
    63: "R/025.33/4933",
    64: "41",
    65: "MIMEO",
    66: "Traduc. disponible en inglés con el mismo NDOCPAL.",
    67: "Publicado anteriormente bajo el título....",
    90: "Texia",
    92: "1-760720#2- NSA#3-760721",
    93: "DOC",
    95: "SDONA",
    96: "10.15",
    98: "1-760810",
    99: "760220",
}
THESIS = {
    1: "63CL0000400",
    2: "T",
    3: "m",
    13: "Athanasios, Stylianos K.",
    14: "1",
    19: "Crecimiento económico regional y urbanización en Chile",
    33: "19750000",
    37: "Universidad de Chile. Facultad de Ciencias",
    38: "Santiago",
    39: "CL",
    40: "Magíster",
}
SET = {
    1: "90BO0000500",
    2: "L",
    3: "c",
    27: "La Paz",
    33: "19440000",
    47: "Neiswanger, William A.#Nelson, James R.",
    48: "1",
    49: "CELADE",
    51: "Santiago",
    52: "CL",
    53: "Inflación en Bolivia.",
    55: "Inflation in Bolivia.",
    56: "2",
}
CHAPTER = SET | {
    1: "90BO0000502",
    3: "a",
    4: "Jordán, Ricardo",
    9: "Los precios",
    12: "27-40, 46-57, 59",
    13: "Jong, Johanna de",
    14: "2",
    19: "Moneda y crédito",
    21: "Money and credit",
    26: "Trillas",
}
ALL = [ARTICLE, REPORT, THESIS, SET, CHAPTER]
