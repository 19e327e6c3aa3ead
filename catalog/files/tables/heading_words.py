"""What headings say in Spanish, Portuguese, Catalan and English.

Each pattern must match a whole heading, folded and without its articles and prepositions.
"""

from catalog.records.text import words

NUMBER = r"(?:n|no|nro|nr|num|numero|numeros|nros|number)"
_WORK = r"(?:libros?|livros?|llibres?|obras?|books?|material|texto|documento)"
_AUTHOR = r"(?:autor(?:es|a|as|s|ia)?|authors?|escritor(?:es|a)?|creators?)"
_SURNAME = r"(?:apellidos?|sobrenomes?|cognoms?|surname|last name)"
_NAME = r"(?:nombres?|nomes?|nom|(?:first |full )?name|forename)"
_DATE = r"(?:fecha|data|date|f)"
_YEAR = r"(?:ano|anio|any|year)"
_PUBLISHING = (
    r"(?:ed|edicion|edicao|edicio|pub|publicacion|publicacao|publicacio|publication|publish(?:ed)?)"
)
_COPIES = r"(?:ejemplares|exemplares|exemplars|copias|copies|libros|livros|llibres)"
_COPY = r"(?:ejemplar|exemplar|ejem|ejs?|ex|copia|copy)"
_QUANTITY = r"(?:cantidad|cant|quantidade|quantitat|quant|qtde?|qty|quantity)"
_CODE = r"(?:codigo|codi|cod|code)"
_WITHDRAWAL = r"(?:baja|baixa|descarte|expurgo|withdrawal|withdrawn)"

SURE = {
    "title": rf"(?:{_WORK} )?tit(?:ulos?|ols?|les?)?(?: {_WORK}| completo| principal| subtitulo)?"
    rf"|{_NAME} {_WORK}",
    "subtitle": r"sub ?tit(?:ulo|ol|le)",
    "surname": rf"{_SURNAME} {_AUTHOR}|{_AUTHOR} {_SURNAME}",
    "forename": r"autor (?:nombres?|nomes?|nom)|author (?:first name|forename)",
    "author": rf"(?:{_NAME} |{_SURNAME} {_NAME} |{_NAME} {_SURNAME} |primary )?"
    rf"(?:{_AUTHOR}|escrito(?: por)?|written(?: by)?)"
    rf"(?: {_WORK}| principal| personal| name| {_SURNAME} {_NAME}| {_AUTHOR})?",
    "corporate_author": r"autor(?:es)? (?:institucional|corporativ)\w*|corporate authors?",
    "contributor": rf"(?:otros|outros|altres|other|additional|secondary) {_AUTHOR}|coautor\w*"
    r"|col ?l?aborador\w*|contributors?|il ?l?ustrador\w*|traduc?tor\w*|compilador\w*"
    r"|organizador\w*|illustrators?|translators?|entrada secundaria",
    "responsibility": r"(?:mencion )?responsabilidade?|statement responsibility",
    "edition": rf"(?:{NUMBER} )?(?:edicion|edicao|edicio|edition)",
    "place": rf"(?:lugar|ciudad|local|cidade|lloc|place) {_PUBLISHING}|publication place",
    "publisher": r"editorial(?:es|s)?|editora?s?|edit|(?:casa|sello) editor\w*|publishers?"
    r"|publishercode",
    "imprint": r"(?:area |datos |dados )?publica(?:cion|cao|cio|tion)|(?:pie )?imprenta|imprint",
    "year": rf"{_YEAR}(?: {_PUBLISHING})?|{_DATE} {_PUBLISHING}|{_PUBLISHING} (?:year|date)"
    r"|copyrightdate",
    "extent": rf"(?:{NUMBER} |{_QUANTITY} )?(?:paginas|pagines|pags?|pages)|page count|extension"
    r"|extent|descri(?:pcion|cao|pcio) fisica|physical description",
    "series": r"series?|(?:coleccion|colecao|col ?leccio)(?: serie)?|serie coleccion",
    "source": r"publicado|published in",
    "isbn": rf"(?:{NUMBER} |{_CODE} |ean |upc )?isbn(?:s|10|13| issn)?",
    "issn": r"issn",
    "language": r"idiomas?|lengua|lingua|llengua|languages?",
    "material": r"(?:tip(?:o|us) )?material(?: type)?|tip(?:o|us) documento?",
    "subject": r"materi[ae]s?|temas?|temes|tematica|descrip?tor(?:es|s)?|assuntos?|asignatura"
    r"|pa(?:labra|lavra|raule)s? (?:claves?|chaves?|clau)|disciplina|area|categoria"
    r"|gener[oe](?: literario?)?|subjects?|topics?|keywords?|genre|category|tags",
    "audience": r"(?:edad|edades|idade|edat|ages?|faixa etaria)"
    r"(?: recomendada| recomanada| sugerida| lectora| indicada| range)?"
    r"|nivell?(?: lector| lectura| educativo)?|ciclo|cicle|destinatarios?|publico|audience",
    "grade": r"grado|curso|curs|grade|ano escolar",
    "summary": r"resumen|resumo|resum|sinops(?:is?|e)|resena|summary|abstract|synopsis",
    "note": r"notas? (?:general(?:es)?|gerais|bibliograficas?)|general notes?",
    "url": r"url|enlace|enllac|link|(?:direccion|sitio|pagina) web",
    "classification": r"clas(?:s?ifica(?:cion|cao|cio|tion)|s?if)(?: decimal| dewey)?|cdu|cdd"
    r"|dewey(?: decimal)?|ddc",
    "control_number": rf"{NUMBER} control|control {NUMBER}|mfn|biblionumber",
    "export_id": r"identificador fichero",
    "inventory": rf"(?:(?:{NUMBER}|{_CODE}) )?(?:inventari(?:os?)?|invent|inv|tombo|patrimonio)"
    rf"(?: {NUMBER})?|(?:inventory|accession)(?: {NUMBER})?|stocknumber",
    "quantity": rf"(?:{_QUANTITY}|total|{NUMBER}|nombre|owned) {_COPIES}|{_QUANTITY}(?: {_COPY})?"
    rf"|(?!li|ll){_COPIES}|unidades|unitats|existencias?|stock|estoque",
    "barcode": rf"{_CODE} barr[ae]s?|bar ?code",
    "call_number": rf"sign(?:atura)?(?: top\w*)?|topografic[oa]?|(?:other |item)?call ?{NUMBER}"
    rf"|shelf ?mark|tejuelo|teixell|cota|(?:{NUMBER} )?chamada",
    "volume": r"vol|volumen?|volum|tomo|tomo volumen|volumen tomo",
    "copy_number": rf"(?:{NUMBER} )?{_COPY}(?: {NUMBER})?",
    "status": rf"(?:estado|estat)(?: conservac\w+| fisico| {_COPY}| {_WORK})?|situac(?:ion|ao|io)"
    r"|status|condition|condicion|disponibilidade?|disponible|disponivel|available"
    rf"|{_WITHDRAWAL}|perdido|extraviado|(?:item)?lost|damaged|notforloan|onloan|prestado",
    "branch": r"sede|sucursal|(?:home)?branch|biblioteca|escuela|escola|colegio|centro|library",
    "location": r"(?:ubicacion|ubicacio|localizacion|localizacao)(?: fisica)?|estante(?:ria)?"
    rf"|prateleira|prestatge\w*|armari(?:o)?|sector|location|shelf|(?:{NUMBER} )?(?:caja|caixa|cx)",
    "collection": r"fondo|fons|collection|ccode",
    "item_type": r"tipo (?:ejemplar|item)|item type|itype",
    "public_note": r"notas? (?:publicas?|ejemplar)|public notes?",
    "provenance": r"procedencia|origen|origem|donante|doador|donado por|proveedor|provenance|donor"
    r"|(?:(?:forma|modo|tipo) )?(?:adquisicion?|aquisicao)|supplier|vendor|acquisition source",
    "acquired_on": rf"(?:{_DATE}|{_YEAR}) (?:ingreso|alta|entrada|adquisicion?|aquisicao|compra"
    r"|registro|registre|acquired|added)|ingreso|acquisition date|acquired|added|dateaccessioned",
    "price": r"(?:precio|preco|preu|valor|costo|coste)(?: unitario| compra)?|importe|price|cost",
    "private_note": r"observac(?:ion(?:es|s)?|ao|oes)|obs|comentari(?:os?|s)"
    r"|not[ae]s?(?: internas?| privadas?)?|(?:private |internal )?(?:notes?|comments?)|remarks",
    "withdrawn_on": rf"{_DATE} {_WITHDRAWAL}|{_WITHDRAWAL} {_DATE}",
    "withdrawal_reason": rf"(?:motivo|motiu|causa) {_WITHDRAWAL}|{_WITHDRAWAL} (?:motivo|reason)",
}
# These count only where the values agree, and no other column has the role.
VAGUE = {
    "title": rf"{_WORK}|{_NAME}|descri(?:pcion|cao|pcio|ption)|detalle|denominacion",
    "inventory": rf"{NUMBER}|(?:{NUMBER} )?(?:registro|registre|reg|int|interno)|{_CODE}|id",
    "last_inventory": r"hasta|ate|fins|to",
    "place": r"lugar|ciudad|local|cidade|lloc|place|city",
    "acquired_on": r"fecha|data|date",
    "material": r"tipo|tipus|type|formato|soporte",
    "extent": r"length",
    "quantity": r"total",
    "withdrawal_reason": r"motivo|motiu|causa|reason",
    "copy_detail": rf"(?:{NUMBER} )?(?:orden|ordem|ordre|item)|book id|itemnumber|desde",
}
# What may be about a pupil, a borrower or a member of staff.
PERSONAL = {
    "identity": rf"(?:{NUMBER} )?(?:dni|nif|nie|cuil|curp|rut|cpf|rg|cedula|legajo|matricula"
    r"|carnet?|telefon[oe]?s?|tel|celular|movil|whatsapp|phone|(?:e ?)?mail|correo(?: electronico)?"
    rf"|correu|domicilio|direccion|endereco|adreca|address|sexo|(?:{_DATE} )?nacimiento"
    rf"|(?:{_DATE} )?(?:nascimento|naixement|birth)|birthdate|cardnumber)",
    "person": r"alumn[oae]?s?|alun[oa]s?|estudiante?s?|estudantes?|soci[oa]?s?|lector(?:a|es)?"
    r"|leitor(?:a|es)?|usuari[oa]?s?|docentes?|profes?sor(?:a|es)?|maestr[oa]s?|tutor(?:a|es)?"
    r"|responsa[bv]le?l?|apoderado|firma|assinatura"
    r"|pupils?|students?|teachers?|patrons?|members?",
    "borrower": r"prestado(?: por| para)?|emprestado(?: por| para)?|prestat|prestatari[oa]"
    r"|borrower\w*|(?:lent|loaned|issued) to|(?:retirado|solicitado) por|retiro"
    r"|(?:quien )?lo tiene",
    "loan": rf"(?:{_DATE} )?(?:prestamo|emprestimo|prestec|devolucion?|devolucao|retirada|retorno?"
    r"|vencimiento|due)|devuelto|devolvio|devolvido|retornat|returned|(?:due|return|loan) date",
    "group": r"division|turno|turma|grupo|grup",
    "surname": _SURNAME,
    "full_name": rf"{_SURNAME} {_NAME}|{_NAME} {_SURNAME}|{_NAME} complet[oa]?",
    "forename": _NAME,
}
# A heading that is nearly one of these was mistyped.
OFTEN_MISTYPED = words(
    "titulo autores editorial inventario cantidad quantidade ejemplares signatura ubicacion "
    "observaciones coleccion clasificacion procedencia"
)
