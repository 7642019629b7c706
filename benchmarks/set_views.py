"""How quickly the matrix, the introns and the gene order follow a set of genomes.

The records are taken as they are annotated, so nothing is predicted. Times are the processor's.
"""

import argparse
import time
from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtWidgets import QApplication

from cristae.annotation.result import Annotation
from cristae.curation import Document
from cristae.curation.genome_set.gene_order import GeneOrder
from cristae.curation.genome_set.intron_sites import IntronTable
from cristae.curation.genome_set.matrix import GeneMatrix
from cristae.curation.genome_set.members import Member
from cristae.curation.genome_set.titles import titles_of
from cristae.formats.records import read_records
from cristae.genome import Record
from cristae_workbench.window.panels.gene_order import OrderSheet
from cristae_workbench.window.panels.intron_sites import IntronSheet
from cristae_workbench.window.panels.matrix import MatrixSheet
from cristae_workbench.window.widgets.sheet import Sheet

SIZE = 1000, 500
FRAMES, ROWS_A_NOTCH = 25, 3


def milliseconds(work: Callable[[], object]) -> float:
    began = time.process_time()
    work()
    return 1000 * (time.process_time() - began)


def scroll(sheet: Sheet) -> None:
    bar = sheet.verticalScrollBar()
    bar.setValue(bar.value() + ROWS_A_NOTCH * bar.singleStep())
    QApplication.processEvents()


def main(paths: list[str]) -> None:
    application = QApplication([])
    documents = [Document.of(record) for path in paths for record in read_records(path)]
    members = [Member(d, Annotation(Record(d.genome), (), (), (), d.clade)) for d in documents]
    matrix, introns, order = MatrixSheet(), IntronSheet(), OrderSheet()
    print(f"{len(members)} genomes\tone more, ms\t95% of scrolled frames, ms\twhole frame, ms")
    for name, tabulate, show, sheet in (
        ("Matrix", GeneMatrix.of, partial(matrix.show_matrix, each_trna=False), matrix),
        ("Introns", IntronTable.of, partial(setattr, introns, "table"), introns),
        ("Gene order", GeneOrder.of, order.show_order, order),
    ):
        tabulate(members[:-1])
        one_more = milliseconds(partial(tabulate, members))
        show(tabulate(members))
        sheet.show_rows(titles_of(documents))
        sheet.resize(*SIZE)
        sheet.show()
        application.processEvents()
        frames = [milliseconds(partial(scroll, sheet)) for _ in range(FRAMES)]
        whole = milliseconds(sheet.viewport().repaint)
        print(f"{name}\t{one_more:.0f}\t{np.percentile(frames, 95):.0f}\t{whole:.0f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("records", nargs="+", help="Annotated genomes")
    main(parser.parse_args().records)
