import random

from cristae_workbench.window.widgets.table import Row, Table


def shown(table):
    items = map(table.topLevelItem, range(table.topLevelItemCount()))
    return [[(i.text(c), i.toolTip(c), i.font(c).bold()) for c in range(2)] for i in items]


def test_a_table_that_was_rewritten_equals_a_fresh_one(qtbot):
    def table():
        qtbot.addWidget(made := Table("Rows", {"A": "a", "B": "b"}, numbers=[1]))
        return made

    rng, kept = random.Random(1), table()
    for _ in range(30):
        rows = [
            Row(tuple(rng.choices(["", "x", "yy"], k=2)), rng.choice(["", "tip"]), bold)
            for bold in rng.choices([(), (0,), (0, 1)], k=rng.randrange(6))
        ]
        fresh = table()
        fresh.show_rows(rows)
        kept.show_rows(rows)
        assert shown(kept) == shown(fresh)
        assert [tuple(cell[0] for cell in row) for row in shown(kept)] == [r.cells for r in rows]


def test_a_column_widens_for_a_cell_that_grows(qtbot):
    qtbot.addWidget(table := Table("Rows", {"A": "a", "B": "b"}, numbers=[1]))
    table.show()
    table.show_rows([Row(("x", "1")), Row(("y", "2"))])
    before = table.columnWidth(1)
    table.show_rows([Row(("x", "1,000,000,000")), Row(("y", "2,000,000,000"))])
    qtbot.waitUntil(lambda: table.columnWidth(1) > before + 30)


def test_a_long_table_is_written_in_turns_from_the_rows_in_sight(qtbot):
    qtbot.addWidget(table := Table("Rows", {"A": "a", "B": "b"}, numbers=[1]))
    table.show()
    table.show_rows([Row(("old", str(number))) for number in range(500)])
    table.scrollToItem(table.topLevelItem(400))
    table.show_rows(rows := [Row(("new", str(number))) for number in range(450)])
    assert (table.topLevelItem(400).text(0), table.topLevelItem(99).text(0)) == ("new", "old")
    cells = [row.cells for row in rows]
    qtbot.waitUntil(lambda: [(a[0], b[0]) for a, b in shown(table)] == cells)
