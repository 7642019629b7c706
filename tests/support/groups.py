"""Records of an invented group, whose genes are simulated from a yeast's under other names."""

from dataclasses import replace

from cristae import load_model
from cristae.evaluation.simulation import simulate
from cristae.genome import Header, cds_of


def group_record(number, genes, lineage="Eukaryota; Fictophyta", code=4, introns=0):
    """`genes` maps a yeast's family to the name, and the product, that the record gives it."""
    record = simulate(
        load_model("yeast"),
        seed=number,
        name=f"g{number}",
        code=code,
        families=list(genes),
        orfs=0,
        introns=introns,
        spacer=120,
    ).record
    named = tuple(replace(gene, name=genes[gene.name][0]) for gene in record.genes)
    features = tuple(
        cds_of(new, record.genome).with_qualifier("product", genes[old.name][1])
        for old, new in zip(record.genes, named, strict=True)
    )
    organism = f"Genus{number} ficta"
    header = Header((("ORGANISM", f"{organism}\n{lineage}"),))
    return replace(record, genes=named, features=features, organism=organism, header=header)
