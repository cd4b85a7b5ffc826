"""`gw online` and its clients. The services are spoken to on loopback only."""

import json
import socket
import subprocess
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from support import GW, free_port

MOST_STEPS = 1000


@contextmanager
def service(*options: str | Path) -> Iterator[int]:
    port = free_port()
    with subprocess.Popen([GW, "online", "--port", str(port), *options]) as server:
        try:
            deadline = time.monotonic() + 60
            while not is_listening(port):
                assert server.poll() is None and time.monotonic() < deadline, "the service did not start"
                time.sleep(0.1)
            yield port
        finally:
            server.kill()


def is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class Rest:
    def __init__(self, port: int) -> None:
        self.address = f"http://127.0.0.1:{port}/graphwalker/"
        self.without_proxy = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def ask(self, method: str, path: str, body: str | None = None) -> Any:
        data = None if body is None else body.encode()
        request = urllib.request.Request(self.address + path, data, {"Content-Type": "text/plain"}, method=method)
        with self.without_proxy.open(request, timeout=60) as response:
            return json.load(response)

    def call(self, method: str, path: str, body: str | None = None) -> Any:
        answer = self.ask(method, path, body)
        assert answer["result"] == "ok", answer
        return answer

    def step(self) -> str:
        return str(self.call("GET", "getNext")["currentElementName"])

    def has_next(self) -> bool:
        return bool(self.call("GET", "hasNext")["hasNext"] == "true")

    def steps(self) -> list[Any]:
        steps: list[Any] = []
        while self.has_next():
            steps.append(self.call("GET", "getNext"))
            assert len(steps) < MOST_STEPS
        return steps

    def walk(self) -> list[str]:
        return [step["currentElementName"] for step in self.steps()]


def with_generator(model: Path, generator: str) -> Any:
    document = json.loads(model.read_text())
    document["models"][0]["generator"] = generator
    return document
