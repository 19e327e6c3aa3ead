"""Requests over loopback, and how their times are told."""

import gzip
import statistics
import time
from collections.abc import Iterable, Sequence
from http.client import HTTPConnection

_AS_THE_EDITOR_POSTS = {
    "Content-Type": "application/x-www-form-urlencoded",
    "Accept": "application/json",
}


class Visitor:
    """One kept-alive connection, as a browser has."""

    def __init__(self, port: int, cookies: str = "") -> None:
        self._connection = HTTPConnection("127.0.0.1", port, timeout=120)
        self.cookies = cookies
        self._headers = {"Accept-Encoding": "gzip", "Cookie": cookies}

    def get(self, path: str) -> bytes:
        return self._request("GET", path, None)

    def post(self, path: str, form: str) -> bytes:
        return self._request("POST", path, form)

    def milliseconds(self, paths: Iterable[str]) -> list[float]:
        times = []
        for path in paths:
            started = time.perf_counter()
            self.get(path)
            times.append((time.perf_counter() - started) * 1000)
        return times

    def _request(self, method: str, path: str, form: str | None) -> bytes:
        kind = _AS_THE_EDITOR_POSTS if form else {}
        self._connection.request(method, path, form, self._headers | kind)
        response = self._connection.getresponse()
        body = response.read()
        if response.status == 302:
            return self.get(response.getheader("Location", ""))
        if response.status != 200:
            raise RuntimeError(f"{path} answered {response.status}")
        return gzip.decompress(body) if response.getheader("Content-Encoding") == "gzip" else body


def percentile(times: Sequence[float], share: float) -> float:
    return sorted(times)[min(int(len(times) * share), len(times) - 1)]


def spread(times: Sequence[float]) -> str:
    median, slow = statistics.median(times), percentile(times, 0.95)
    return f"median {median:.1f} ms, 95th percentile {slow:.1f} ms ({len(times)} requests)"


def report(name: str, result: str) -> None:
    print(f"{name:<46}{result}", flush=True)
