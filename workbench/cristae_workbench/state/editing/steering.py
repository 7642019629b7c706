"""The curator's commands on the prediction: pins, drawn hints, the model and the genome."""

from functools import partial

from cristae.curation import Change, Document, ModelUsed, edits
from cristae.curation.edits.proposals import rejected_name
from cristae.errors import CristaeError, EditError
from cristae.genome import Span
from cristae.hints import Interval, Label, Pin
from cristae.reports.wording import change_text
from cristae_workbench.state.editing.editor import Editor
from cristae_workbench.state.editing.marking import Marking
from cristae_workbench.state.editing.selection import Kind, Selection
from cristae_workbench.state.jobs import Workers
from cristae_workbench.state.journal import Journal
from cristae_workbench.state.pin_words import unpinning_text
from cristae_workbench.state.predicting.hint_choice import HintChoice
from cristae_workbench.state.shown import Shown


class Steering:
    def __init__(
        self,
        shown: Shown,
        workers: Workers,
        journal: Journal,
        selection: Selection,
        marking: Marking,
        hint_choice: HintChoice,
        editor: Editor,
    ) -> None:
        self._shown, self._journal, self._selection = shown, journal, selection
        self._marking, self._hint_choice, self._editor = marking, hint_choice, editor
        self._workers, self._worker = workers, workers.add()

    def pin_gene(self, required: bool) -> None:
        if gene := self._selection.gene:
            self._pin(Pin.gene(gene, required=required))

    def pin_part(self, required: bool) -> None:
        gene, part = self._selection.gene, self._selection.part
        if gene and part and part.is_edge:
            self._pin(Pin.site(gene, part.index, left=part.left, required=required))
        elif gene and part:
            make = Pin.intron if part.kind is Kind.INTRON else Pin.exon
            self._pin(make(gene, part.index, required=required))

    @property
    def rejections(self) -> list[Pin]:
        """The oldest first."""
        return list(
            filter(rejected_name, self._shown.document.pins if self._shown.document else ())
        )

    def unpin(self, *pins: Pin) -> None:
        def edit(document: Document) -> Change:
            for pin in pins:
                document = edits.remove_pin(document, pin).document
            return Change(unpinning_text(pins), document)

        self._journal.perform(edit)

    def settle(self) -> None:
        """Pin the selected edge or intron, and take the gene as it is then decoded."""
        from cristae.curation import prediction

        shown, part, gene = self._shown, self._selection.part, self._selection.gene
        before, study = shown.document, shown.study
        if not (before and study and part and gene):
            return
        try:
            document, id = self._editor.target(before)
        except EditError as error:
            shown.refused.emit(str(error))
            return

        def work(_: object) -> prediction.Settlement:
            if part.is_edge:
                settle = partial(prediction.settle_edge, left=part.left)
                return settle(document, study.analysis, id, part.index)
            return prediction.settle_intron(document, study.analysis, id, part.index)

        def finish(result: prediction.Settlement) -> None:
            if shown.latest is not before:
                shown.refused.emit(f"{gene.name} was not predicted again, for an edit came between")
            elif self._journal.perform(lambda _: result.adopted):
                effect = change_text(gene, result.gene, study.genome)
                shown.told.emit(f"{result.adopted.name}: {effect}")

        self._worker.submit(f"Predicting {gene.name} again", work, finish, shown.refused.emit)

    def draw_hint(self, label: Label) -> None:
        """Over the marked bases. An intron gets an exon base on each side, which fix its ends."""
        if not (stretch := self._marking.stretch):
            return
        span, strand = stretch.span, None if label is Label.INTERGENIC else stretch.strand
        intervals = [Interval(span, label, strand)]
        if label is Label.INTRON:
            intervals.insert(0, Interval(Span(span.start - 1, span.start), Label.EXON, strand))
            intervals.append(Interval(Span(span.end, span.end + 1), Label.EXON, strand))
        self._journal.perform(partial(edits.draw_hint, intervals=intervals))

    def remove_hint(self) -> None:
        if hint := self._hint_choice.hint:
            self._journal.perform(partial(edits.remove_hint, hint=hint))

    def choose_model(self, model: ModelUsed | str | None) -> None:
        """A shipped model's name, a file, or None for the one that fits best."""
        from cristae.curation.prediction import model_used, with_model

        try:
            used = model_used(model) if isinstance(model, str) else model
        except CristaeError as error:
            self._workers.failed.emit("Reading the model", error)
        else:
            self._journal.perform(partial(with_model, used=used), placed=False)

    def choose_code(self, number: int) -> None:
        if (latest := self._shown.latest) and number != latest.genome.code:
            self._journal.perform(partial(edits.set_code, number=number), placed=False)

    def choose_topology(self, circular: bool) -> None:
        self._journal.perform(partial(edits.set_topology, circular=circular), placed=False)

    def _pin(self, pin: Pin) -> None:
        self._journal.perform(partial(edits.add_pin, pin=pin))
