"""What the OAI-PMH schema demands of an answer: the order of its elements, and their values."""

import re

from lxml import etree

from tests.opac.interfaces.reading import child_names

NAMESPACE = "http://www.openarchives.org/OAI/2.0/"
_VERB = "Identify|ListMetadataFormats|ListSets|GetRecord|ListIdentifiers|ListRecords"
_CHILDREN = {
    "OAI-PMH": f"responseDate request ((error )+|({_VERB}) )",
    "Identify": "repositoryName baseURL protocolVersion (adminEmail )+earliestDatestamp "
    "deletedRecord granularity (compression )*(description )*",
    "ListMetadataFormats": "(metadataFormat )+",
    "metadataFormat": "metadataPrefix schema metadataNamespace ",
    "ListSets": "(set )+(resumptionToken )?",
    "set": "setSpec setName ",
    "GetRecord": "record ",
    "ListRecords": "(record )+(resumptionToken )?",
    "ListIdentifiers": "(header )+(resumptionToken )?",
    "record": "header (metadata )?",
    "header": "identifier datestamp (setSpec )*",
    "metadata": r"\S+ ",
    "description": r"\S+ ",
}
_MOMENT = r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ"
_TEXTS = {
    "responseDate": _MOMENT,
    "datestamp": _MOMENT,
    "earliestDatestamp": _MOMENT,
    "adminEmail": r"\S+@(\S+\.)+\S+",
    "setSpec": r"[A-Za-z0-9\-_.!~*'():]+",
}


def assert_valid(document):
    assert document.tag == f"{{{NAMESPACE}}}OAI-PMH"
    for element in document.iter(f"{{{NAMESPACE}}}*"):
        name = etree.QName(element).localname
        children = "".join(f"{each} " for each in child_names(element))
        assert re.fullmatch(_CHILDREN.get(name, ""), children), (name, children)
        assert re.fullmatch(_TEXTS.get(name, ".*"), element.text or "", re.DOTALL), name
        if name == "record":
            assert (element[0].get("status") == "deleted") == (len(element) == 1)
        if name == "error" and element.get("code") in ("badVerb", "badArgument"):
            assert not document[1].attrib
