from cristae_workbench.request import Request
from support.proteins import CLOSED, consensus, mutated, spelled
from support.windows import press


def test_the_records_of_a_project_follow_each_others_accepted_genes(new_window, tmp_path):
    proteins = (mutated(consensus(), 0.03, seed) for seed in range(2))
    entries = (f">g{n}\n{CLOSED}ATG{spelled(p)}TAA{CLOSED}\n" for n, p in enumerate(proteins))
    (tmp_path / "two.fa").write_text("".join(entries))
    window = new_window()
    space = window.workspace
    space.storage.open(Request(paths=(tmp_path / "two.fa",), model="fungi", code=4))
    space.selection.choose(space.genes[0])
    press(window, "A")
    assert [len(each.followed) for each in space.project.documents] == [0, 1]
    press(window, "Ctrl+PgDown")
    assert len(space.study.analysis.accepted_hints) == 2
    press(window, "Ctrl+Alt+Shift+U")
    assert space.bonuses.of_group("accepted") == 0
    press(window, "Ctrl+Alt+Y")
    assert space.bonuses.of_group("accepted") > 0
    assert "accepted" in window.bonuses.controls
