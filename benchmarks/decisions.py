"""How many decisions it takes to curate a genus: genome by genome, and as a set.

The genomes are bare, and the model has not seen the genus. A script plays the curator, and knows
the records' sound genes. It works down the queue until no protein gene is in doubt, and then
corrects those that are still wrong. Each answer and each correction is a decision. In a set, so is
each offer that it applies, and each genome that it has to tick or untick in the preview, and the
genomes follow each other's accepted genes as they do in the window.
"""

import sys
from collections import Counter
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from trials import data_parser, entries, fold_model, sound_genes

from cristae import Gene
from cristae.annotation.analysis import Analysis
from cristae.annotation.rivals import with_rivals
from cristae.curation import Change, Document, prediction
from cristae.curation.document import Stage
from cristae.curation.following import Following
from cristae.curation.genome_set.decisions import (
    GeneVerdict,
    decided,
    decided_for_all,
    decision_in,
    verdict_of,
)
from cristae.curation.genome_set.families import Copy
from cristae.curation.genome_set.members import GeneKind, Member
from cristae.curation.genome_set.questions import GeneQuestion, Topic
from cristae.curation.genome_set.review import SetReview
from cristae.curation.genome_set.variants import variation
from cristae.evaluation import same_structure


class Curator:
    """`truths` has the sound genes of each genome's record, by the genome's name."""

    def __init__(self, members: list[Member], truths: dict[str, tuple[Gene, ...]]) -> None:
        self.review, self.truths = SetReview(members), truths
        self.decisions: Counter[str] = Counter()
        self._following = Following()

    def work(self) -> Counter[str]:
        while question := next(self._doubts(), None):
            self._answer(question)
        while wrong := next(self.wrong(), None):
            self._correct(wrong)
        # A gene that is there but not predicted is counted among the corrections, by the caller.
        self.decisions["answers"] += sum(
            all(each.name != item.name for each in self.truths[self.review.members[at].genome.name])
            for item in self.review.items
            for at in item.lacking
        )
        return self.decisions

    def wrong(self):
        copies = (copy for each in self.review.families for copy in each.family.copies)
        return (copy for copy in copies if self._errors(copy, None) or self._is_false(copy))

    def _doubts(self):
        for item in self.review.items:
            if item.kind is GeneKind.PROTEIN and item.topic is not Topic.PLAIN:
                yield from item.questions

    def _answer(self, question: GeneQuestion) -> None:
        """With the answer that agrees with the record there, or else by drawing the gene."""
        copy = question.copy
        reviewed, _ = self.review.row_of(copy.index, copy.gene)
        for number in range(len(question.answers)):
            if self._is_right(verdict := verdict_of(reviewed, question, number)):
                return self._decide(verdict, "answers")
        self._correct(copy)

    def _correct(self, copy: Copy) -> None:
        verdict = GeneVerdict(copy, self._truth(copy), last=True, rejected=self._is_false(copy))
        self._decide(verdict, "corrections")

    def _is_false(self, copy: Copy) -> bool:
        """Whether the record has this gene soundly, but only elsewhere."""
        named = any(each.name == copy.gene.name for each in self.truths[copy.genome.name])
        return named and not self._truth(copy)

    def _decide(self, verdict: GeneVerdict, kind: str) -> None:
        index, before = verdict.copy.index, self.review
        self.decisions[kind] += 1
        self._enter({index: decided(before.members[index], verdict)})
        offers = decision_in(before, index, self.review.members[index].document).offers()
        right = [each for each in offers if self._is_right(each.verdict)]
        taken = [
            each for each in right if each.advised or each.verdict.gene or each.verdict.rejected
        ]
        ticks = sum(each.advised != (each in taken) for each in offers)
        if ticks + 1 < len(taken):  # Otherwise it is no more work to answer them one by one.
            self.decisions.update({"offers applied": 1, "ticks": ticks})
            self._enter(decided_for_all(self.review.members, (each.verdict for each in taken)))

    def _enter(self, changes: dict[int, Change]) -> None:
        members = list(self.review.members)
        documents = [
            changes[n].document if n in changes else m.document for n, m in enumerate(members)
        ]
        for index, document in enumerate(self._following.filled(documents)):
            if document is (old := members[index]).document:
                continue
            same = document.inputs(Stage.DECODING) == old.document.inputs(Stage.DECODING)
            members[index] = Member(document, old.annotation) if same else predicted(document)
        self.review = SetReview(members, earlier=self.review)

    def _is_right(self, verdict: GeneVerdict) -> bool:
        """Whether the record agrees with all that the verdict changes or settles."""
        copy = verdict.copy
        if verdict.rejected or self._is_false(copy):
            return verdict.rejected and self._is_false(copy)
        errors, places = self._errors(copy, verdict.gene), [q.span for q in verdict.answered]
        if verdict.gene and not self._truth(copy):
            return False
        if verdict.gene:
            places.append(variation(copy.genome, copy.gene.feature.gene, verdict.gene).span)
        there = (e for e in errors for p in places if e.start <= p.end and p.start <= e.end)
        return not (errors if verdict.last else any(there))

    def _truth(self, copy: Copy) -> Gene | None:
        """None if the record has no sound gene here, and then it is left as predicted."""
        own = (each for each in self.truths[copy.genome.name] if each.name == copy.gene.name)
        return next((e for e in own if copy.genome.overlap(e.span, copy.gene.feature.span)), None)

    def _errors(self, copy: Copy, gene: Gene | None):
        gene, truth = gene or copy.gene.feature.gene, self._truth(copy)
        if not (gene and truth) or same_structure(copy.genome, gene, truth):
            return ()
        return variation(copy.genome, gene, truth).stretches


_ANALYSES: dict[str, Analysis] = {}
"""The last of each genome, whose slow searches are not made again."""


def predicted(document: Document) -> Member:
    name = document.genome.name
    analysis = _ANALYSES[name] = prediction.analyse(document, _ANALYSES.get(name))
    document = prediction.with_choices(document, analysis)
    return Member(document, with_rivals(prediction.predict(document, analysis, lenient=True)))


def main() -> None:
    parser = data_parser(__doc__)
    parser.add_argument("--genus", default="Fusarium")
    parser.add_argument("--models", type=Path, help="a folder that keeps the fold's model")
    options = parser.parse_args()
    moulds = entries(options.data, "moulds")
    if not (genus := [e for e in moulds if e.record.organism.startswith(f"{options.genus} ")]):
        sys.exit(f"no mould is of the genus {options.genus}")
    (fold,) = {each.fold for each in genus}
    with TemporaryDirectory() as scratch:
        folder = options.models or Path(scratch)
        fold_model(options.data, fold, folder)
        model = prediction.model_used(folder / f"fungi-{fold}.model")
    members = [predicted(replace(Document(each.bare), model=model)) for each in genus]
    truths = {each.record.genome.name: sound_genes(each.record) for each in genus}
    together = Curator(members, truths)
    wrong = sum(1 for _ in together.wrong())
    unplaced = sum(
        not any(m.genome.overlap(t.span, g.feature.span) for g in m.by_name.get(t.name, ()))
        for m in members
        for t in truths[m.genome.name]
    )
    print(f"{len(genus)} genomes, {sum(map(len, truths.values()))} sound genes")
    print(f"{wrong} predicted otherwise, and {unplaced} not at all, which costs a correction")
    alone = sum((Curator([each], truths).work() for each in members), Counter())
    kinds = "answers", "corrections", "offers applied", "ticks"
    print(f"\n| | {' | '.join(kinds)} | In all |\n|---|{'--:|' * (len(kinds) + 1)}")
    for title, counts in (("Genome by genome", alone), ("As a set", together.work())):
        counts["corrections"] += unplaced
        print(f"| {title} | {' | '.join(str(counts[k]) for k in kinds)} | {counts.total()} |")


if __name__ == "__main__":
    main()
