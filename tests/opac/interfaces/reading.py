"""Reads XML answers without their namespaces."""

from lxml import etree

from catalog.files.marc.marcxml import NAMESPACE, record_from_element


def xml_of(response):
    assert response.status_code == 200, response.content
    return etree.fromstring(response.content)


def elements(document, path):
    return document.findall(".//" + "/".join(f"{{*}}{name}" for name in path.split("/")))


def texts(document, path):
    return [each.text or "" for each in elements(document, path)]


def child_names(element):
    return [etree.QName(each).localname for each in element]


def marc_records(document):
    return list(map(record_from_element, document.iter(f"{{{NAMESPACE}}}record")))
