from collections.abc import Iterable

from django.http import StreamingHttpResponse
from django.utils.http import content_disposition_header


def download(chunks: Iterable[bytes], name: str, content_type: str) -> StreamingHttpResponse:
    printable = "".join(filter(str.isprintable, name))
    disposition = content_disposition_header(as_attachment=True, filename=printable)
    return StreamingHttpResponse(
        chunks, content_type=content_type, headers={"Content-Disposition": disposition or ""}
    )
