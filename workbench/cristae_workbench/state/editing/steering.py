"""The curator's commands on the prediction: pins, drawn hints, the model and the genome."""

from functools import partial, reduce

from cristae.curation import Change, Document, ModelUsed, edits
from cristae.errors import CristaeError, EditError
from cristae.genome import Feature, Gene, Span
from cristae.hints import Hint, Interval, Label, Pin
from cristae.reports.wording import change_text, counted, span_text
from cristae_workbench.state.editing.editor import Editor
from cristae_workbench.state.editing.marking import Marking
from cristae_workbench.state.editing.selection import Kind, Selection
from cristae_workbench.state.jobs import Workers
from cristae_workbench.state.journal import Journal
from cristae_workbench.state.pin_words import NO_GENE, rejected_name, unpinning_text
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
    def rejectable(self) -> list[Feature | Gene]:
        """The predictions among what is selected."""
        shown = self._shown
        return [
            each
            for each in self._selection.subjects
            if each in (shown.genes if isinstance(each, Gene) else shown.proposals)
        ]

    @property
    def rejections(self) -> list[Pin]:
        """The oldest first."""
        return list(
            filter(rejected_name, self._shown.document.pins if self._shown.document else ())
        )

    def reject(self) -> None:
        """Each selected prediction, as one step."""
        chosen = self.rejectable
        names = chosen[0].name if len(chosen) == 1 else counted(len(chosen), "prediction")

        def edit(document: Document) -> Change:
            return Change(f"Reject {names}", reduce(_without, chosen, document))

        if chosen and self._journal.perform(edit):
            self._selection.choose(None)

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


def _without(document: Document, prediction: Feature | Gene) -> Document:
    if isinstance(prediction, Feature):
        return edits.reject_proposal(document, prediction).document
    # Forbidding the gene itself would only bring its runner-up, a few bases different.
    empty = Hint((Interval(prediction.span, Label.INTERGENIC),), "pins")
    title = f"{NO_GENE}{prediction.name}, {span_text(prediction.span, document.genome)}"
    return edits.add_pin(document, Pin(title, empty)).document
