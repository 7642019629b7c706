"""CRAM, through pysam, with the loaded genomes as its only reference.

CRAM keeps only how a read differs from its reference. htslib looks for a reference that it lacks
on the network, so it is given an entry for every sequence of the header: a stand-in for each that
is not loaded. The reads on those are passed over.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from hashlib import md5
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from cristae.errors import InputError
from cristae.formats.names import listing, name_matcher
from cristae.formats.reads.streams import PIECE, Stream
from cristae.genome import Genome

ELSEWHERE = "aligned to a sequence that is not loaded, without which CRAM has no bases"
_DAMAGED = "the CRAM file is damaged or cut short"
_LAST_CONTAINER = 38
"""Bytes of the empty one that ends every whole file."""
_TO_BAM = "convert it with `samtools view -b -T REFERENCE`"


def cram_as_sam(
    stream: Stream, genomes: Sequence[Genome], left_out: Counter[str]
) -> Iterator[bytes]:
    """Lines of SAM with a name, a flag and bases."""
    try:
        import pysam
    except ImportError:
        cause = f"reading CRAM needs pysam, which does not install on Windows; {_TO_BAM}"
        raise InputError(cause) from None
    loudness = pysam.set_verbosity(0)
    try:
        with TemporaryDirectory() as folder, stream.path.open("rb", buffering=0) as raw:
            raw.seek(max(stream.path.stat().st_size - _LAST_CONTAINER, 0))
            if b"EOF" not in raw.read():
                raise InputError(_DAMAGED)
            raw.seek(0)
            with pysam.AlignmentFile(str(stream.path), "rc", check_sq=False) as file:
                entries = file.header.to_dict().get("SQ", [])
            loaded = _loaded(entries, genomes)
            reference = _write_reference(Path(folder), entries, loaded)
            with pysam.AlignmentFile(
                raw,
                "rc",
                check_sq=False,
                reference_filename=str(reference),
                format_options=[b"ignore_md5=1", b"decode_md=0"],
            ) as file:
                lines, size, length = [], 0, stream.path.stat().st_size
                for read in file.fetch(until_eof=True):
                    if read.is_unmapped or read.reference_id in loaded:
                        name, bases = read.query_name, read.query_sequence or "*"
                        lines.append(f"{name}\t{read.flag}\t*\t0\t0\t*\t*\t0\t0\t{bases}\t*\n")
                    else:
                        left_out[ELSEWHERE] += 1
                    if (size := size + 2 * read.query_length + 50) > PIECE:
                        stream.done = raw.tell() / length
                        yield "".join(lines).encode()
                        lines, size = [], 0
                yield "".join(lines).encode()
    except InputError:
        raise
    except (OSError, ValueError):
        raise InputError(_DAMAGED) from None
    finally:
        pysam.set_verbosity(loudness)


def _loaded(entries: Sequence[dict[str, Any]], genomes: Sequence[Genome]) -> dict[int, Genome]:
    """The genomes by their numbers in the header: told by checksum, or without one by name."""
    by_sum = {md5(g.sequence.encode(), usedforsecurity=False).hexdigest(): g for g in genomes}
    by_name = {genome.name: genome for genome in genomes}
    meant, loaded = name_matcher(by_name), {}
    for number, entry in enumerate(entries):
        named = by_name.get(meant(entry["SN"]) or "")
        genome = by_sum.get(entry["M5"].lower()) if "M5" in entry else named
        if genome and len(genome) == entry["LN"]:
            loaded[number] = genome
        elif named:
            raise InputError(
                f"this CRAM file was made with another sequence of {named.name}, and its reads "
                f"cannot be restored without that; {_TO_BAM}"
            )
    if entries and not loaded:
        raise InputError(
            f"this CRAM file was made with {listing(entry['SN'] for entry in entries)}, and its "
            f"reads cannot be restored from {listing(by_name)}; {_TO_BAM}"
        )
    return loaded


def _write_reference(
    folder: Path, entries: Sequence[dict[str, Any]], loaded: dict[int, Genome]
) -> Path:
    """A FASTA file and its index."""
    path, rows = folder / "reference.fa", []
    with path.open("wb") as file:
        for number, entry in enumerate(entries):
            bases = loaded[number].sequence if number in loaded else "N"
            file.write(f">{entry['SN']}\n".encode())
            rows.append(
                f"{entry['SN']}\t{len(bases)}\t{file.tell()}\t{len(bases)}\t{len(bases) + 1}\n"
            )
            file.write(f"{bases}\n".encode())
    path.with_suffix(".fa.fai").write_text("".join(rows), encoding="utf-8")
    return path
