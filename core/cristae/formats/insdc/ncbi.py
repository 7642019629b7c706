"""Records from NCBI's efetch service.

Biopython's Entrez module has no timeout, no size limit and no way to cancel, so this uses urllib.
"""

import os
import re
import threading
import time
from contextlib import suppress
from http.client import HTTPException, HTTPResponse
from typing import NamedTuple
from urllib.error import HTTPError
from urllib.parse import urlencode, urlsplit
from urllib.request import urlopen

from cristae.errors import CristaeError, InputError, LimitError
from cristae.formats.insdc.genbank import parse_genbank
from cristae.genome import Record
from cristae.progress import Progress, silent

EFETCH = "https://eutils.ncbi.nlm.nih.gov/entrez/eutils/efetch.fcgi"
LARGEST_RECORD = 64 * 2**20
"""Bytes. The largest mitochondrial genomes, of some 12 million bases, take a quarter of it."""
PAUSES = (1.0, 2.0, 4.0)
"""Seconds before each further attempt."""
SPACING = 0.34
"""Seconds between requests, for NCBI allows three a second."""

_LONGEST_PAUSE = 30.0
_TIMEOUTS_A_DOWNLOAD = 10
"""A server that trickles never trips the timeout of one read, so the whole has a limit too."""
_ACCESSION = re.compile(r"(?:[A-Z]{2}_)?[A-Z]{0,6}[0-9]{5,12}(?:\.[0-9]{1,4})?")
_TRANSIENT = (408, 429, 500, 502, 503, 504)
_turn = threading.Lock()
_last_request = [float("-inf")]


class FetchError(CristaeError):
    """NCBI could not be reached, or did not send a record."""


class UnavailableError(FetchError):
    """NCBI is out of reach, or refuses the caller, so another record would fare no better."""


class Fetched(NamedTuple):
    """A record, and its GenBank text as NCBI sent it."""

    record: Record
    text: str


class _TransientError(Exception):
    def __init__(self, cause: str, pause: float = 0.0) -> None:
        super().__init__(cause)
        self.pause = pause


def checked_accession(text: str) -> str:
    """An accession in upper case, without space around it."""
    accession = text.strip().upper()
    if not (_ACCESSION.fullmatch(accession) and accession[0].isalpha()):
        raise InputError(f"{text[:40]!r} is not an accession, such as NC_001224 or KX657743.1")
    return accession


def fetch_record(
    accession: str, *, email: str | None = None, timeout: float = 30.0, progress: Progress = silent
) -> Fetched:
    """Download one nucleotide record. Any thread may call this.

    `timeout` is the seconds that the server may stay silent. `progress` is called between reads
    and during pauses, and may cancel. CRISTAE_EFETCH_URL replaces NCBI's address, and NCBI_EMAIL
    and NCBI_API_KEY are passed on.
    """
    accession = checked_accession(accession)
    url = _url(accession, email)
    for attempt, pause in enumerate((*PAUSES, None), 1):
        try:
            text = _download(url, accession, timeout, progress)
            break
        except _TransientError as error:
            if pause is None:
                raise UnavailableError(
                    f"{accession}: {error}; gave up after {attempt} attempts"
                ) from None
            _wait(max(pause, error.pause), f"{accession}: {error}; trying again", progress)
    try:
        records = parse_genbank(text, accession)
    except InputError as error:
        raise FetchError(f"{accession}: NCBI's record cannot be used: {error}") from None
    if len(records) != 1:
        raise FetchError(f"{accession}: NCBI sent {len(records)} records for one accession")
    progress(f"Fetching {accession}", 1.0)
    return Fetched(records[0], text)


def _url(accession: str, email: str | None) -> str:
    base = os.environ.get("CRISTAE_EFETCH_URL") or EFETCH
    if not re.fullmatch(r"https?://[!-~]+", base):
        raise InputError(f"CRISTAE_EFETCH_URL must be an http or https address, not {base!r}")
    query = {
        "db": "nuccore",
        "id": accession,
        "rettype": "gbwithparts",  # With plain gb, a record built from others has no sequence.
        "retmode": "text",
        "tool": "cristae",
        "email": email or os.environ.get("NCBI_EMAIL"),
        "api_key": os.environ.get("NCBI_API_KEY"),
    }
    return base + ("&" if "?" in base else "?") + urlencode({k: v for k, v in query.items() if v})


def _wait(seconds: float, step: str, progress: Progress) -> None:
    end = time.monotonic() + seconds
    progress(step, 0.0)
    while (left := end - time.monotonic()) > 0:
        time.sleep(min(left, 0.1))
        progress(step, 0.0)


def _download(url: str, accession: str, timeout: float, progress: Progress) -> str:
    with _turn:
        now = time.monotonic()
        _last_request[0] = slot = max(now, _last_request[0] + SPACING)
    _wait(slot - now, f"Fetching {accession}", progress)
    try:
        with urlopen(url, timeout=timeout) as response:
            body = _read(response, accession, timeout, progress)
    except HTTPError as error:
        raise _failure(error, accession) from None
    except (OSError, HTTPException) as error:
        reason = getattr(error, "reason", error)
        raise _TransientError(f"no answer from {urlsplit(url).hostname} ({reason})") from None
    text = body.decode(errors="replace").replace("\r\n", "\n").strip()
    if not text.startswith("LOCUS"):
        # NCBI spaces out the letters of some of its messages.
        if "".join(text[:20].split()).lower().startswith("error"):
            raise FetchError(f"{accession}: NCBI has no such record ({text[:120]!r})")
        raise _TransientError(f"the answer is not a GenBank record: it begins {text[:40]!r}")
    if not text.endswith("\n//"):
        raise _TransientError("the record was cut short")
    return text + "\n"


def _failure(error: HTTPError, accession: str) -> Exception:
    with error, suppress(OSError, HTTPException):
        # Only the body tells a wrong key from a wrong accession.
        if error.code == 400 and b"api key" in error.read(1024).lower():
            return UnavailableError(f"{accession}: NCBI does not accept the key in NCBI_API_KEY")
    if error.code in (400, 404):
        return FetchError(f"{accession}: NCBI has no such record (HTTP {error.code})")
    if error.code not in _TRANSIENT:
        return UnavailableError(f"{accession}: NCBI refused the request (HTTP {error.code})")
    asked = error.headers.get("Retry-After", "")
    pause = min(float(asked), _LONGEST_PAUSE) if asked.isdecimal() else 0.0
    return _TransientError(f"NCBI is busy (HTTP {error.code})", pause)


def _read(response: HTTPResponse, accession: str, timeout: float, progress: Progress) -> bytearray:
    deadline = time.monotonic() + timeout * _TIMEOUTS_A_DOWNLOAD
    expected = response.length
    body = bytearray()
    while chunk := response.read1(2**16):
        body += chunk
        if max(len(body), expected or 0) > LARGEST_RECORD:
            limit = f"{LARGEST_RECORD / 2**20:g} MiB"
            raise LimitError(f"{accession} is larger than the limit of {limit}")
        if time.monotonic() > deadline:
            raise TimeoutError("the download is too slow")
        progress(f"Fetching {accession}", len(body) / expected if expected else 0.0)
    return body
