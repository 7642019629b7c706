"""The programs that Cristae's speed is measured against, and their input."""

import shutil
import subprocess
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path

from Bio.Align import PairwiseAligner

from cristae import CristaeError, Genome, Record, genetic_code
from cristae.formats.fasta import format_genomes
from cristae.genome.clade import general_clade

PROGRAMS = ("augustus", "exonerate")
LONGEST_INTRON = 5000
"""exonerate's default of 200,000 suits nuclear genes, and would only slow it here."""


def require_programs() -> None:
    if missing := [name for name in PROGRAMS if not shutil.which(name)]:
        raise CristaeError(f"install the peers first: sudo apt install {' '.join(missing)}")


def run(command: Sequence[str | Path], expected: str = "") -> str:
    """A program's output. One that fails or finds nothing must not count as fast."""
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode or expected not in done.stdout:
        raise CristaeError(f"{command[0]} failed or found no gene: {done.stderr.strip()}")
    return done.stdout


def augustus(genome: Genome, folder: Path, *options: str) -> Callable[[], str]:
    """One run on the genome, ready to time."""
    command = ["augustus", "--species=saccharomyces_cerevisiae_S288C", *options]
    return partial(run, [*command, _fasta(genome, folder)], "# command line")


def exonerate(
    genome: Genome, proteins: Mapping[str, str], folder: Path, *, any_ends: bool = False
) -> Callable[[], str]:
    """One run under the genome's code, ready to time. With `any_ends`, GT-AG earns nothing."""
    queries = folder / f"{genome.name}.faa"
    queries.write_text("".join(f">{name}\n{protein}\n" for name, protein in proteins.items()))
    options = f"-m protein2genome --geneticcode {genome.code} --maxintron {LONGEST_INTRON} -n 1"
    command: list[str | Path] = ["exonerate", *options.split()]
    if any_ends:
        (flat := folder / "flat.splice").write_text("25 25 25 25\nsplice\n25 25 25 25\n")
        command += ["--splice5", flat, "--splice3", flat]
    return partial(run, [*command, queries, _fasta(genome, folder)], "vulgar:")


def nearest_proteins(record: Record, others: Sequence[Record]) -> dict[str, str]:
    """For each conserved gene of a record, the protein of the others that aligns to it best."""
    aligner = PairwiseAligner(scoring="blastp", mode="local")
    known = [proteins_of(other) for other in others if other is not record]
    return {
        family: max(rivals, key=partial(aligner.score, protein))
        for family, protein in proteins_of(record).items()
        if (rivals := [proteins[family] for proteins in known if family in proteins])
    }


def proteins_of(record: Record) -> dict[str, str]:
    if record.genome.code is None:
        raise CristaeError(f"{record.genome.name} states no genetic code")
    code = genetic_code(record.genome.code)
    genes = [gene for gene in record.genes if gene.name in general_clade()]
    return {gene.name: gene.protein(record.genome, code) for gene in genes}


def _fasta(genome: Genome, folder: Path) -> Path:
    path = folder / f"{genome.name}.fa"
    path.write_text(format_genomes([genome]))
    return path
