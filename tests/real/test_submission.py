"""A sample of each folder, from bare sequence through `cristae submit` to NCBI's validator."""

from collections import Counter

import pytest

from support.real import DATA, SAMPLES, sample
from support.validators import flat_records, needs_tbl2asn, validated, values

pytestmark = needs_tbl2asn


@pytest.mark.parametrize("folder", SAMPLES)
def test_no_error_and_at_most_one_warning_a_genome(folder, run, tmp_path):
    genomes = {f"tig{n}|arrow": record.seq for n, record in enumerate(sample(folder)[:4])}
    files = [tmp_path / f"{number}.fa" for number in range(len(genomes))]
    for file, (name, dna) in zip(files, genomes.items(), strict=True):
        file.write_text(f">{name} length={len(dna)} depth=1.00x\n{dna}\n")
    (tmp_path / "s.csv").write_text(
        "sequence,organism\n" + "".join(f"{n},Aus bus\n" for n in genomes)
    )
    run("submit", *files, "--samples", tmp_path / "s.csv", "-o", tmp_path, "--no-validate")
    found, records = validated(tmp_path / "submission.fsa")
    assert [each for each in found if each[0] != "WARNING"] == []
    assert max(Counter(n for _, code, n in found if code != "ShortExon").values(), default=0) <= 1
    theirs, ours = (
        [sorted(values(each, "CDS", "translation")) for each in side]
        for side in (records, flat_records(tmp_path / "preview.gb"))
    )
    assert theirs == ours and len(ours) == len(genomes) and all(ours)


def test_a_path_for_a_name_gives_a_table_that_ncbi_takes(run, tmp_path):
    run("annotate", DATA / "field" / "path-name.fa", "--format", "tbl", "-o", tmp_path)
    found, (record,) = validated(tmp_path / "path-name.fsa")
    assert {code for _, code, _ in found} <= {"TranslExcept"}
    assert len(values(record, "CDS", "translation")) == 13
