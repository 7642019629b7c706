from cristae_workbench.request import Request, load
from formats import spliced_gene as made


def test_annotations_whose_files_share_a_stem_are_all_kept(tmp_path):
    locus = made.Locus("+")
    (tmp_path / "g.fa").write_text(f">chrM\n{locus.genome.sequence}\n")
    files = {tmp_path / "x.new": made.masterfile, tmp_path / "x.tbl": made.feature_table}
    for path, writer in files.items():
        path.write_text(writer(locus))
    (subject,) = load(Request((tmp_path / "g.fa",), hint_paths=tuple(files)))
    assert [each.name for each in subject.features] == ["x", "x.tbl"]
