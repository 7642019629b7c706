"""Random edits, undos, saves, crashes and reopenings, against a plain list of documents."""

import shutil
import tempfile
from contextlib import suppress
from pathlib import Path
from random import Random

from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule

from cristae.curation import Status, edits
from cristae.curation.checks import problems
from cristae.curation.project import Project
from cristae.curation.recovery import leftovers
from cristae.errors import EditError
from cristae.genome import Gene, Span, Strand
from cristae.hints import Hint, Interval, Label, Pin
from support.curating import SIZE, SOURCE, assert_in_step, document


def edits_of(doc, random):
    """Edits of one feature, near enough to it that most are possible."""
    curated = random.choice([each for each in doc.features if each.id != SOURCE] or doc.features)
    id, shape = curated.id, curated.shape or doc.reference[0]
    index, flag = random.randrange(len(shape.exons)), random.random() < 0.5
    at = random.randint(shape.span.start - 20, shape.span.end + 20)
    span, strand = Span(at, at + random.randint(1, 25)), random.choice(list(Strand))
    text = "".join(random.choices('ab /"=;é\n', k=5))
    fixes = [each.fix for each in problems(doc) if each.fix]
    kind = random.choice(["CDS", "tRNA", "rep_origin"])
    hint = Hint((Interval(span, random.choice(list(Label)), strand),), "g")
    anywhere = [
        lambda: edits.create(doc, kind, Gene("x", strand, (span,))),
        lambda: edits.accept(doc, random.choice(doc.reference)),
        lambda: edits.add_pin(doc, Pin.exon(shape, index, required=flag)),
        lambda: edits.draw_hint(doc, [Interval(span, Label.EXON | Label.INTRON, strand)]),
        lambda: edits.set_bonuses(doc, doc.bonuses.reweighted(Hint.of_gene(shape, "g"), at / 7)),
        lambda: edits.set_bonuses(doc, doc.bonuses.updated({text: at / 3}).switched(text, on=flag)),
        lambda: edits.set_code(doc, random.choice([1, 3, 4, 5])),
        lambda: edits.set_topology(doc, circular=flag),
        lambda: edits.move_origin(doc, at),
        lambda: edits.reverse_complement(doc),
        lambda: edits.promote_hint(doc, hint),
        lambda: edits.merge(doc, id, random.choice(doc.features).id),
        *([lambda: random.choice(fixes).edit(doc)] if fixes else []),
    ]  # fmt: skip
    local = [
        lambda: edits.move_edge(doc, id, index, at, left=flag),
        lambda: edits.move_intron(doc, id, index, at),
        lambda: edits.add_intron(doc, id, span),
        lambda: edits.add_exon(doc, id, span),
        lambda: edits.remove_intron(doc, id, index),
        lambda: edits.remove_exon(doc, id, index),
        lambda: edits.split(doc, id, at),
        lambda: edits.set_coordinates(doc, id, f"{at % SIZE}..{span.end % SIZE}", strand=strand),
        lambda: edits.rename(doc, id, text),
        lambda: edits.set_qualifier(doc, id, "note", [text, None]),
        lambda: edits.set_partial(doc, id, start=flag, stop=not flag),
        lambda: edits.set_pseudo(doc, id, flag),
        lambda: edits.set_status(doc, id, random.choice(list(Status))),
        lambda: edits.delete(doc, id),
    ]
    return id, anywhere, local if id != SOURCE else []


class Curating(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder = Path(tempfile.mkdtemp())
        self.file, self.recovery = self.folder / "work.cristae", self.folder / "recovery"
        self.saved = document()
        self.begin(Project([document()], recovery=self.recovery))
        self.project.save(self.file)

    def begin(self, project):
        self.project, (self.history,) = project, project.histories
        self.states, self.at = list(project.documents), 0

    def teardown(self):
        self.project.close(discard=True)
        shutil.rmtree(self.folder)

    @rule(seed=st.integers(0, 2**32))
    def edit(self, seed):
        random = Random(seed)
        for _ in range(4):
            before = self.history.document
            id, anywhere, local = edits_of(before, random)
            edit = random.choice(anywhere + local)
            with suppress(EditError):
                after = self.history.apply(edit())
                assert_in_step(after)
                if edit in local:
                    assert {each for each in before.features if each.id != id} <= {*after.features}
                if after != before:
                    self.at += 1
                    self.states[self.at :] = [after]

    @precondition(lambda self: self.at)
    @rule()
    def undo(self):
        self.history.undo()
        self.at -= 1

    @precondition(lambda self: self.at + 1 < len(self.states))
    @rule()
    def redo(self):
        self.history.redo()
        self.at += 1

    @rule()
    def save(self):
        self.project.save()
        self.saved = self.states[self.at]

    @rule(discard=st.booleans())
    def reopen(self, discard):
        expected = self.saved if discard else self.states[self.at]
        self.project.close(discard=discard)
        left = leftovers(self.recovery)
        self.begin(
            Project.recover(*left) if left else Project.open(self.file, recovery=self.recovery)
        )
        assert self.states == [expected]
        # Equality passes over the groups of introns.
        assert repr(self.states[0].features) == repr(expected.features)

    @invariant()
    def the_document_is_the_expected_one_and_exports_whole(self):
        current = self.history.document
        assert current == self.states[self.at]
        assert self.project.modified or current == self.saved
        record = current.record()
        assert len(record.features) == sum(len(each.members) for each in current.features)


TestCurating = Curating.TestCase
TestCurating.settings = settings(
    max_examples=15,
    stateful_step_count=25,
    derandomize=True,
    database=None,
    deadline=None,
    phases=[Phase.generate, Phase.shrink],
    suppress_health_check=list(HealthCheck),
)
