"""The commands on a plant's genome, whole and in several records."""

import json
from pathlib import Path

from Bio import SeqIO

from cristae import write
from cristae.genome import Record
from support.plants import chromosomes, plant


def test_a_gene_takes_parts_from_the_other_records_of_its_file(cristae):
    write(list(map(Record, chromosomes())), "multi.fa")
    done = cristae("annotate multi.fa -o out --features proteins --format gb,tbl,faa,fna")
    assert done.code == 0
    assert "nad1 goes on in 2, 3" in done.err
    assert "join(10001..10384,complement(2:10501..10773)," in Path("out/multi.gb").read_text()
    size = len(plant()[1]["nad1"].protein)
    lengths = (
        len(SeqIO.to_dict(SeqIO.parse(f"out/multi.{ending}", "fasta"))["1_nad1"])
        for ending in ("faa", "fna")
    )
    assert list(lengths) == [size, 3 * size + 3]


def test_evaluate_counts_a_trans_spliced_gene_once(cristae):
    write(Record(plant()[0]), "plant.fa")
    cristae("annotate plant.fa -o out --features proteins --format gb,gff3")
    for more in ("", "--predictions out"):
        scores = json.loads(cristae(f"evaluate out/plant.gb --json {more}").out)
        assert [scores["gene"][key] for key in ("right", "reference", "predicted")] == [8] * 3
