"""A mock of NCBI's efetch, on the loopback interface."""

import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace
from urllib.parse import parse_qsl, urlsplit

from cristae.formats.insdc import ncbi

RECORD = "LOCUS       XX000001 8 bp DNA linear\nORIGIN\n        1 acgtacgt\n//\n"
STALL = (0, "")


@contextmanager
def serve(monkeypatch):
    """Gives the `answers` in turn, and the last of them from then on.

    An accession that is in `by_id` gets its own answer instead.
    """
    state = SimpleNamespace(answers=[(200, RECORD)], by_id={}, asked=[], times=[])
    over = threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            status, body = state.answers[min(len(state.asked), len(state.answers) - 1)]
            state.asked.append(dict(parse_qsl(urlsplit(self.path).query)))
            status, body = state.by_id.get(state.asked[-1]["id"], (status, body))
            state.times.append(time.monotonic())
            if not status:
                over.wait(5)
                return
            self.send_response(status)
            self.end_headers()
            self.wfile.write(body.encode())

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as mock:
        threading.Thread(target=mock.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv("CRISTAE_EFETCH_URL", f"http://127.0.0.1:{mock.server_port}/efetch")
        monkeypatch.setenv("no_proxy", "*")
        monkeypatch.delenv("NCBI_API_KEY", raising=False)
        monkeypatch.setattr(ncbi, "PAUSES", (0.01, 0.02))
        monkeypatch.setattr(ncbi, "SPACING", 0.0)
        yield state
        over.set()
        mock.shutdown()
