"""Every reader, with a small file of our own making that it reads. The fuzzer starts from these."""

import gzip
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from importlib import resources
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from cristae.formats.drafts.graph import offers
from cristae.formats.drafts.reading import read_draft
from cristae.formats.evidence.bonuses import HintKey, Preset, format_preset, read_preset
from cristae.formats.evidence.hints import format_hints, read_hints
from cristae.formats.evidence.protein_files import read_proteins
from cristae.formats.fasta import format_genomes
from cristae.formats.hmm.hint_labels import read_conversion
from cristae.formats.hmm.labels import format_labelling, read_labels, read_lengths
from cristae.formats.hmm.reading import parse_hmm, read_hmm
from cristae.formats.hmm.sequences import read_tapes
from cristae.formats.hmm.writing import format_hmm
from cristae.formats.reads.batches import LibraryReader
from cristae.formats.reads.detection import read_file
from cristae.formats.reads.mates import library_of
from cristae.formats.records import read_genes, read_records
from cristae.formats.sample_table import read_samples
from cristae.formats.trained.folds import read_folds
from cristae.formats.trained.orf_profiles import read_orf_profiles, write_orf_profiles
from cristae.formats.writing import format_records
from cristae.genome import Feature, Genome, Record, Span, Strand
from cristae.hints import Hint, Interval, Label, Scale
from cristae.hmm.labelling import HmmLabelling, label_codes
from cristae.phylogeny import load_relatives
from cristae.reports.paper.trees import read_tree
from formats import spliced_gene as made
from support.hmm_manual import ISLANDS

LOCUS = made.Locus("-")
GENOME = LOCUS.genome
LABELS = ("island", "sea")


class Reader(NamedTuple):
    """`read` gives plain values, which compare by content."""

    sample: Callable[[], str]
    read: Callable[[Path], object]


def record():
    features = [
        ("tRNA", "join(960..1000,1..30)", [("anticodon", "(pos:1..3,aa:Trp,seq:tca)")]),
        ("misc_feature", "order(<40..49,complement(60..>69),80^81)", [("note", 'a "b", c=é')]),
    ]
    bare = Record(replace(GENOME, description="Pézize ficta"), (LOCUS.gene,), "Fungus fictus")
    others = (Feature.parse(kind, place, GENOME, own) for kind, place, own in features)
    return replace(bare, features=(*bare.features, *others))


def written(ending):
    return format_records([record()], ending)


def hint_file():
    exon = Interval(Span(100, 191), Label.EXON, Strand.FORWARD, 0)
    intron = Interval(Span(191, 391), Label.INTRON | Label.INTERGENIC)
    hints = [
        Hint((exon, intron), "mes protéines", 0.5, opens=True, name="cox1", number=1),
        Hint((Interval(Span(990, 1020), Label.INTERGENIC),), "reads", 2.5, number=2),
    ]
    return format_hints({"chrM": hints}, {"mes protéines": 1.5}, numeric={"reads"})


def preset():
    weights = {HintKey("reads", 2, 101, 160): 0.5}
    groups = {"reads": 1.5, "mes protéines": -0.25}
    return format_preset(Preset(groups, Scale.SQRT, frozenset({"reads"}), weights))


def evidence(path):
    found = read_hints(path, [GENOME])
    tracks = [each.values.tobytes() for own in found.tracks.values() for each in own]
    return found.hints, found.bonuses, tracks, found.report and found.report.dropped


def sequenced(path):
    if (file := read_file(path)) is None:
        return evidence(path)
    batches = LibraryReader(library_of(file), [GENOME]).batches()
    return [each.bases[a:b].tobytes() for each in batches for a, b in pairwise(each.edges)]


def levels(row):
    return made.table(*(row(at, 40.5 if 300 <= at < 600 else 1) for at in range(0, 1000, 100)))


def labelling(form):
    codes = label_codes(LABELS, " ".join(["sea"] * 990 + ["island"] * 10))
    lines = format_labelling(form, "chrM", HmmLabelling(LABELS, codes), "log_probability=-1.5")
    return "".join(lines)


def labels(path):
    return read_labels(path, LABELS, {"chrM": len(GENOME)}).labellings["chrM"].codes.tolist()


@cache
def islands():
    return parse_hmm(ISLANDS)


def tapes(path):
    return {name: rows.tolist() for name, rows in read_tapes(islands().tapes, [path]).items()}


def tree(path):
    with TemporaryDirectory() as folder:
        relative = Path(folder, "a.fa")
        relative.write_text(">a\nACGT\n")
        return load_relatives([relative], tree=path).tree


def orf_profiles():
    shipped = read_orf_profiles(resources.files("cristae_resources") / "models" / "introns.orfs")
    shortest = min(shipped.profiles, key=lambda profile: len(profile[1]))
    with TemporaryDirectory() as folder:
        write_orf_profiles(replace(shipped, profiles=(shortest,)), Path(folder, "one"))
        return gzip.decompress(Path(folder, "one").read_bytes()).decode()


def draft(path):
    graph = read_draft(path)
    return offers(graph) if graph and graph.segments else read_records(path)


def genes(path):
    return read_genes(path, [GENOME])


_PROGRAMS = (
    made.exonerate, made.vulgar, made.miniprot, made.paf, made.gff3, made.gtf, made.augustus,
    made.psl, made.protein_psl, made.blast, made.bed12, made.masterfile, made.feature_table,
    made.rnaweasel, made.infernal, made.sam,
)  # fmt: skip
_SIGNALS = {
    "bedgraph": levels(lambda at, level: ("chrM", at, at + 100, level)),
    "wiggle": "fixedStep chrom=chrM start=1 step=100 span=100\n" + levels(lambda _, at: (at,)),
    "depth": made.table(*(("chrM", at, 3 + at // 5) for at in range(1, 11))),
    "depths": made.table(*(("chrM", at, 30 + at // 5, 0) for at in range(1, 11))),
    "probes": "chrom\tstart\tintensity\n" + levels(lambda at, level: ("chrM", at + 1, level)),
}
_MITOS = made.table(
    ("chrM", "mitos", "gene", 101, 400, ".", "+", ".", "ID=gene_cob;Name=cob_0"),
    ("chrM", "mitos", "exon", 101, 190, 5.5, "+", 0, "Parent=transcript_cob;Name=cob-a"),
    ("chrM", "mitos", "exon", 341, 400, 5.5, "+", 0, "Parent=transcript_cob;Name=cob-b"),
)
_PAF = made.table(("r", 80, 0, 80, "+", "chrM", 1000, 151, 431, 80, 80, 60, "cg:Z:40M200N40M"))
GRAPHS = {
    "gfa": "H\tVN:Z:1.0\nS\ta\tACGTTGCA\tdp:i:9\nS\tb\tGTTAATG\nS\tc\tGGGA\n"
    "L\ta\t+\tb\t-\t2M\nL\ta\t-\tb\t+\t2M\nP\tp\ta+,b-\t*\n",
    "fastg": ">EDGE_1_length_9_cov_2.5:EDGE_1_length_9_cov_2.5;\nACGTT\nTACG\n"
    ">EDGE_1_length_9_cov_2.5':EDGE_1_length_9_cov_2.5';\nCGTAAACGT\n",
}
_DRAFTS = {**GRAPHS, "fasta": ">NODE_1_length_6_cov_3.5\nACGT\nAC\n>2 circular=true\nGGA\n"}
_READS = {
    "fastq": "@a/1\nACGTN\n+\n@FF+F\n@a/2\nGGA\n+\nFFF\n",
    "fasta": ">a\nACGT\nAC\n>b\nGGA\n",
    "sam": "@HD\tVN:1.6\n" + made.table(("a", 16, "chrM", 5, 60, "4M", "*", 0, 0, "ACGG", "FFFF")),
}
_ALIGNMENTS = {
    "fasta": ">chrM\nACGT-A\n>a\nAC-TTA\n",
    "clustal": "CLUSTAL W (1.8) multiple sequence alignment\n\n\nchrM  ACGT-A\na     AC-TTA\n",
    "stockholm": "# STOCKHOLM 1.0\nchrM ACGT-A\na    AC-TTA\n//\n",
    "phylip": " 2 6\nchrM ACGT-A\na    AC-TTA\n",
}

READERS = {
    "fasta": Reader(
        lambda: written("fsa") + format_genomes([Genome("b", "ACGTNRY")]), read_records
    ),
    **{end: Reader(partial(written, end), read_records) for end in ("gb", "embl", "gff3")},
    **{f"graph-{name}": Reader(partial(str, text), read_records) for name, text in GRAPHS.items()},
    **{f"draft-{name}": Reader(partial(str, text), draft) for name, text in _DRAFTS.items()},
    "named-rows": Reader(lambda: f"a\t{GENOME.sequence[:40]}\ncat\t{'ACGT' * 6}\n", read_records),
    "headless-gb": Reader(lambda: written("gb")[written("gb").index("FEATURES") :], read_records),
    "headless-embl": Reader(lambda: written("embl")[written("embl").index("FH ") :], read_records),
    "evidence-mitos": Reader(partial(str, _MITOS), evidence),
    "reference-mitos": Reader(partial(str, _MITOS), genes),
    "evidence-read-paf": Reader(partial(str, _PAF), evidence),
    "masterfile": Reader(partial(made.masterfile, LOCUS), read_records),
    "reference-tbl": Reader(partial(written, "tbl"), genes),
    "reference-gff3": Reader(partial(made.gff3, LOCUS), genes),
    "proteins": Reader(partial(written, "faa"), read_proteins),
    "proteins-gb": Reader(partial(written, "gb"), read_proteins),
    "hints": Reader(hint_file, evidence),
    **{f"evidence-{own.__name__}": Reader(partial(own, LOCUS), evidence) for own in _PROGRAMS},
    **{f"evidence-{end}": Reader(partial(written, end), evidence) for end in ("gb", "embl")},
    **{f"evidence-{name}": Reader(partial(str, text), evidence) for name, text in _SIGNALS.items()},
    **{
        f"{use}-{form}": Reader(partial(labelling, form), read)
        for use, read in (("labelling", evidence), ("labels", labels))
        for form in ("gff3", "bed", "labels")
    },
    **{f"reads-{name}": Reader(partial(str, text), sequenced) for name, text in _READS.items()},
    "bonuses": Reader(preset, read_preset),
    "folds": Reader(lambda: "accession,genus,fold\nchrM_a,Pézize,1\nchrM_b,B,2\n", read_folds),
    "samples": Reader(
        lambda: "sequence,organism,collection_date,lat_lon\nchrM,Pézize ficta,2021-03-25,1 N 2 E\n",
        lambda path: [row[1:] for row in read_samples(path).rows],
    ),
    "report-tree": Reader(lambda: "((a,b),\nchrM:1e-2);\n", read_tree),
    "tree": Reader(lambda: "((a:0.1,b:0.25):0.05,\nchrM:1e-2);\n", tree),
    **{
        f"alignment-{name}": Reader(partial(str, text), lambda at: load_relatives(alignment=at))
        for name, text in _ALIGNMENTS.items()
    },
    "hmm": Reader(lambda: format_hmm(islands()), lambda path: format_hmm(read_hmm(path))),
    "tapes": Reader(lambda: ">a one\nACGTN\nCGCG\n>b\nTTGA\n", tapes),
    "lengths": Reader(lambda: "3 14\n15 # exons\n", lambda path: read_lengths(path).tolist()),
    "conversion": Reader(lambda: "island e+\nsea x\n", lambda path: read_conversion(path, LABELS)),
    "orfs": Reader(orf_profiles, read_orf_profiles),
}
