"""A search of the open genome, and which of its hits is shown."""

from enum import Enum
from functools import partial

from cristae.errors import InputError
from cristae.genome import Clade, Gene
from cristae.genome.bases import IUPAC
from cristae.genome.search import MOST_HITS, Stretch, find_motif, find_peptide
from cristae_workbench.state.descriptions import stretch_text
from cristae_workbench.state.editing.marking import Marking
from cristae_workbench.state.editing.selection import Selection
from cristae_workbench.state.events import Event
from cristae_workbench.state.jobs import Workers
from cristae_workbench.state.predicting.study import Study
from cristae_workbench.state.scanning import scan_motif, scan_peptide
from cristae_workbench.state.shown import Shown


class Sought(Enum):
    NAME = "name"
    DNA = "DNA motif"
    PEPTIDE = "peptide"


class Finder:
    """The search runs at the first step after the question or the genes have changed.

    A worker searches the bases of a chromosome, and those hits outlast a change of the genes.
    """

    def __init__(
        self, shown: Shown, workers: Workers, selection: Selection, marking: Marking
    ) -> None:
        self.text, self.report = "", ""
        self.hits: list[Stretch] = []
        self.changed: Event[[]] = Event()
        self._shown, self._selection, self._marking = shown, selection, marking
        self._asked: Sought | None = None
        self._sought = Sought.NAME
        self._index: int | None = None
        self._genes: tuple[Gene, ...] = ()
        self._worker = workers.add()
        shown.study_changed.connect(self._follow_study)

    def ask(self, text: str, sought: Sought | None = None) -> None:
        """With no `sought`, the text decides."""
        self._worker.cancel()
        self.text, self._asked = text.strip(), sought
        self.hits, self._index, self.report = [], None, ""
        self.changed.emit()

    def step(self, by: int) -> None:
        """Go to the next hit, or with -1 to the one before. The ends join."""
        study = self._shown.study
        if study is None or not self.text:
            return
        try:
            lasting = study.regional and self._sought is not Sought.NAME
            if self._index is None or not (lasting or self._genes == self._shown.known_shapes):
                self._search(study, by)
            else:
                self._show(study, by)
        except InputError as error:
            self.report = str(error)
        self.changed.emit()

    def _follow_study(self) -> None:
        if not self._shown.panned:
            self.ask(self.text, self._asked)

    def _search(self, study: Study, by: int) -> None:
        shown = None if self._index is None else self.hits[self._index]
        self._genes = self._shown.known_shapes
        named = sorted(
            Stretch(g.exons, g.strand, g) for g in self._genes if self._names(g, study.clade)
        )
        self._sought = self._asked or self._guess(named, study.clade)
        if self._sought is Sought.NAME:
            self.hits = named
        elif study.regional:
            self._scan(study, by)
            return
        elif self._sought is Sought.DNA:
            self.hits = find_motif(study.genome, self.text)
        else:
            self.hits = find_peptide(study.genome, study.code, self.text, self._shown.known_genes)
        self._index = self.hits.index(shown) if shown and shown in self.hits else None
        self._show(study, by)

    def _scan(self, study: Study, by: int) -> None:
        if self._sought is Sought.DNA:
            scan = partial(scan_motif, study.genome, self.text)
        else:
            genes = self._shown.known_genes
            scan = partial(scan_peptide, study.genome, study.code, self.text, genes)

        def finish(found: list[Stretch]) -> None:
            self.hits, self._index = found, None
            self._show(study, by)
            self.changed.emit()

        self._worker.submit("Searching", scan, finish, self._refuse)

    def _refuse(self, reason: str) -> None:
        self.report = reason
        self.changed.emit()

    def _names(self, gene: Gene, clade: Clade) -> bool:
        words = f"{gene.name}\n{clade.product_of(gene.name) or ''}".casefold()
        return self.text.casefold() in words or clade.family_of(self.text) == gene.name

    def _guess(self, named: list[Stretch], clade: Clade) -> Sought:
        letters = "".join(self.text.upper().split())
        plain = sum(map(letters.count, "ACGTUN"))
        # Most IUPAC letters are amino acids too, so a motif must be mainly plain bases.
        if set(letters) <= set(IUPAC + "U") and 2 * plain >= len(letters):
            names = letters, (clade.family_of(letters) or letters).upper()
            exact = any(hit.gene and hit.gene.name.upper() in names for hit in named)
            return Sought.NAME if exact else Sought.DNA
        spelt = letters.isascii() and letters.replace("*", "X").isalpha() and "O" not in letters
        return Sought.PEPTIDE if spelt and not named else Sought.NAME

    def _show(self, study: Study, by: int) -> None:
        count = len(self.hits)
        if not count:
            self.report = f"No such {self._sought.value}"
            self._marking.mark(None)
            return
        self._index = ((min(-by, 0) if self._index is None else self._index) + by) % count
        hit = self.hits[self._index]
        if hit.gene:
            self._selection.choose(hit.gene)
        self._marking.mark(hit, reveal=True)
        self.report = (
            f"{self._index + 1:,} of {count:,}{'+' if count == MOST_HITS else ''}, as a "
            f"{self._sought.value}: {stretch_text(hit, study.genome)}"
        )
