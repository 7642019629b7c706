"""ORF profile files: gzipped JSON around profiles in HMMER's text format."""

import gzip
import json

from cristae.errors import InputError
from cristae.formats.text import FilePath, read_text, write_atomically
from cristae.orfs.profiles import OrfClass, OrfProfiles

FORMAT, VERSION = "cristae-orfs", 1

_DAMAGE = (LookupError, TypeError, ValueError, AttributeError, EOFError, RecursionError)


def write_orf_profiles(profiles: OrfProfiles, path: FilePath) -> None:
    """The same profiles always give the same bytes."""
    data = {
        "format": FORMAT,
        "version": VERSION,
        "provenance": profiles.provenance,
        "profiles": [{"class": kind.name, "hmm": text} for kind, text in profiles.profiles],
    }
    write_atomically(path, gzip.compress(json.dumps(data, indent=1).encode(), mtime=0))


def read_orf_profiles(path: FilePath) -> OrfProfiles:
    text = read_text(path)
    try:
        data = json.loads(text)
        if data["format"] != FORMAT:
            raise ValueError(f"its format is {data['format']!r}")
        if data["version"] <= VERSION:
            profiles = tuple((OrfClass[each["class"]], each["hmm"]) for each in data["profiles"])
            return OrfProfiles(profiles, str(data["provenance"]))
    except _DAMAGE as error:
        raise InputError(f"not Cristae's ORF profiles, or damaged ones ({error})", path) from error
    raise InputError(
        f"the ORF profiles have format {data['version']}, from a newer release of Cristae; "
        f"this one reads up to {VERSION}",
        path,
    )
