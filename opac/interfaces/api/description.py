"""The API's OpenAPI description: `openapi.json`, with the facets and statuses filled in."""

from pathlib import Path
from typing import Any

import orjson

from catalog.records.copy import Status
from catalog.search.facets.table import DEFINITIONS

_FILE = Path(__file__).with_name("openapi.json")


def api_description() -> dict[str, Any]:
    description: dict[str, Any] = orjson.loads(_FILE.read_bytes())
    description["paths"]["/search"]["get"]["parameters"] += [
        {
            "name": prefix + facet.name,
            "in": "query",
            "description": f"{verb} titles with this {facet.value_is}.",
            "schema": {"type": "array", "items": {"type": "string"}},
        }
        for prefix, verb in (("", "Keep"), ("not_", "Leave out"))
        for facet in DEFINITIONS.values()
    ]
    schemas = description["components"]["schemas"]
    schemas["Results"]["properties"]["facets"] |= {
        "required": list(DEFINITIONS),
        "properties": {name: {"$ref": "#/components/schemas/Facet"} for name in DEFINITIONS},
    }
    shown = [each.value for each in Status if each != Status.WITHDRAWN]
    schemas["Copy"]["properties"]["status"]["enum"] = shown
    return description
