"""Uploads and finished downloads. They are in the database so that any node can read them."""

from collections.abc import Iterable, Iterator

from django.db import models

from catalog.models.organisations import Organisation

_PIECE = 1 << 20


class StoredFile(models.Model):
    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="files")
    name = models.TextField()
    content_type = models.CharField(max_length=100, default="application/octet-stream")
    size = models.BigIntegerField(default=0)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name

    def write(self, chunks: Iterable[bytes]) -> None:
        waiting = bytearray()
        for chunk in chunks:
            waiting += chunk
            while len(waiting) >= _PIECE:
                self._append(waiting[:_PIECE])
                del waiting[:_PIECE]
        if waiting:
            self._append(waiting)
        self.save(update_fields=["size"])

    def chunks(self) -> Iterator[bytes]:
        for start in range(0, self.size, _PIECE):
            yield bytes(self.pieces.get(start=start).data)

    def _append(self, data: bytearray) -> None:
        self.pieces.create(start=self.size, data=bytes(data))
        self.size += len(data)


class FilePiece(models.Model):
    file = models.ForeignKey(StoredFile, models.CASCADE, related_name="pieces")
    start = models.BigIntegerField()
    data = models.BinaryField()

    def __str__(self) -> str:
        return f"file {self.file_id} from byte {self.start}"
