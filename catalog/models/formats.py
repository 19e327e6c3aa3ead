from functools import lru_cache

import orjson
from django.db import models

from catalog.formats.base import Format
from catalog.formats.isis import TagMapping, mapped_format
from catalog.formats.registry import get_format
from catalog.models.organisations import Organisation


class LocalFormat(models.Model):
    """What the tags of one library's own ISIS base mean."""

    library = models.ForeignKey(Organisation, models.CASCADE, related_name="local_formats")
    name = models.CharField(max_length=100)
    mapping = models.JSONField()
    tags = models.JSONField(default=list)  # those its files use, to know the base again

    def __str__(self) -> str:
        return self.name

    def as_format(self) -> Format:
        return _mapped_format(orjson.dumps(self.mapping), self.name)


@lru_cache(maxsize=64)
def _mapped_format(mapping: bytes, name: str) -> Format:
    return mapped_format(TagMapping.from_json(orjson.loads(mapping)), name)


class Formats:
    """The format of stored records, asking the database once for each. Keep one for one job."""

    def __init__(self) -> None:
        self._local: dict[int, Format] = {}

    def get(self, library_id: int, code: str, local_format_id: int | None = None) -> Format:
        if local_format_id is None:
            return get_format(code)
        if local_format_id not in self._local:
            self._local[local_format_id] = LocalFormat.objects.get(pk=local_format_id).as_format()
        return self._local[local_format_id]
