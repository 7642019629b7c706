"""The actions that judge genes. Most have one key, so that a review goes quickly."""

from functools import partial

from cristae.annotation.result import is_pieced
from cristae.curation import Status, edits
from cristae.genome import Feature, Gene
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.actions.answers import answer_actions, sharing_action
from cristae_workbench.window.actions.registry import SEPARATOR, Action, Menu
from cristae_workbench.window.docks import DockedWindow
from cristae_workbench.window.panels.findings import FindingsPanel


def review_menu(
    window: DockedWindow, space: Workspace, problems: FindingsPanel, differences: FindingsPanel
) -> Menu:
    editor, chosen = space.editor, space.selection
    log, disputes, matching = space.change_log, space.disputes, space.matching
    last_visited = problems

    def visit(panel: FindingsPanel) -> None:
        nonlocal last_visited
        last_visited = panel

    for panel in (problems, differences):
        panel.visited.connect(partial(visit, panel))

    def prediction() -> Gene | Feature | None:
        entry = space.entry_list.selected
        return entry.pieced or entry.predicted if entry and entry.differs else None

    def uncurated() -> bool:
        return chosen.feature.predicted if chosen.feature else bool(chosen.gene)

    def reject() -> None:
        if chosen.feature:
            space.perform(partial(edits.reject_proposal, proposal=chosen.feature))
        else:
            space.steering.reject()

    def review(step: int) -> None:
        window.show_panel("To do")
        space.review_queue.review_next(step)

    def next_finding(panel: FindingsPanel) -> None:
        window.show_panel("Problems" if panel is problems else "Differences")
        panel.step()

    def alternative(step: int) -> None:
        window.show_panel("Why this?")
        space.rivals.choose_next(step)

    return Menu("&Review", [
        Action("review.next", "&Next to review", "F3",
               "Go to the next gene in the review queue", partial(review, 1)),
        Action("review.previous", "&Previous to review", "Shift+F3",
               "Go back up the review queue", partial(review, -1)),
        SEPARATOR,
        *answer_actions(space),
        sharing_action(space),
        SEPARATOR,
        Action("review.accept", "&Accept", "A", "Mark the selection as right, and curate it",
               partial(editor.set_status, Status.ACCEPTED), lambda: chosen.span),
        Action("review.doubt", "Mark d&oubtful", "D", "Keep it at the end of the review queue",
               partial(editor.set_status, Status.DOUBTFUL), lambda: chosen.span),
        Action("review.unreview", "Mark &unreviewed", "U", "Take the verdict back",
               partial(editor.set_status, Status.UNREVIEWED), lambda: chosen.span),
        Action("review.accept_and_go_on", "Accept and &go on", "Ctrl+Return Ctrl+Enter",
               "Accept the selection, and go to the next gene to review",
               space.review_queue.accept_and_go_on,
               lambda: chosen.span or space.review_queue.missing),
        Action("review.accept_confident", "Accept all &confident", "Shift+A",
               "Accept each predicted gene with a probability of 0.95 or more",
               editor.accept_confident),
        Action("review.accept_proposals", "Accept all RNAs and ORFs", "Ctrl+Alt+A",
               "Accept each predicted tRNA, rRNA, ORF and fragment that is not yet curated",
               editor.accept_proposals, lambda: not all(map(is_pieced, space.uncurated_proposals))),
        Action("review.reject", "Re&ject the prediction", "Shift+Del",
               "Say that this predicted gene, RNA or ORF is none. Removing its pin brings it back",
               reject, lambda: uncurated() and (chosen.feature or chosen.gene in space.genes)),
        SEPARATOR,
        Action("review.promote", "Pro&mote", "P",
               "Put this predicted or reference gene in the Curated track",
               editor.promote_selection, uncurated),
        Action("review.take_prediction", "&Take the prediction", "T",
               "Give the curated gene the exons of the predicted one",
               lambda: editor.promote(prediction()), prediction),
        Action("review.promote_alternative", "Promote the alternati&ve", "Shift+P",
               "Curate the structure that is chosen under Why this?", editor.promote_alternative,
               lambda: space.rivals.chosen and space.rivals.chosen.gene),
        SEPARATOR,
        Action("review.next_problem", "Next problem", "N",
               "Go to the next problem", partial(next_finding, problems)),
        Action("review.next_difference", "Next difference", "V",
               "Go to the next difference", partial(next_finding, differences)),
        Action("review.fix", "Apply the &fix", "Shift+N",
               "Make the fix of the problem or difference that was last gone to",
               lambda: last_visited.fix.click(), lambda: last_visited.fix.isEnabled()),
        SEPARATOR,
        Action("review.search_missing", "Search for the next missing gene", "Shift+S",
               "List the free ORFs that best match an expected protein gene that is not there",
               space.checklist.search_next, lambda: space.study and not space.study.genome.nuclear),
        Action("review.identify", "&Identify", "J",
               "Compare the selected ORF or gene with every family of every model",
               matching.identify, lambda: matching.can_identify),
        Action("review.take_match", "Take the matc&h", "Shift+J",
               "Curate the ORF that is chosen under Matches, with the name of its family",
               matching.take, lambda: matching.chosen and matching.chosen.nameable),
        SEPARATOR,
        Action("review.next_change", "Next changed gene", "G",
               "Go to the next gene that the evidence or the bonus changed",
               partial(log.visit_next, 1), lambda: log.news and log.news.before != log.news.after),
        Action("review.previous_change", "Previous changed gene", "Shift+G",
               "Go to the changed gene before",
               partial(log.visit_next, -1), lambda: log.news and log.news.before != log.news.after),
        Action("review.take_back", "Take the change bac&k", "Ctrl+Alt+Z",
               "Take back the load or the bonus that last bore on the genes, and keep later edits",
               log.take_back, lambda: log.news),
        Action("review.next_disagreement", "Next disagreement", "W",
               "Go to the next place where your evidence disagrees with the annotation",
               partial(disputes.visit_next, 1)),
        Action("review.previous_disagreement", "Previous disagreement", "Shift+W",
               "Go to the disagreement before", partial(disputes.visit_next, -1)),
        Action("review.take_side", "Take the evidence's &side", "Y",
               "Make the gene as the evidence has it, at the chosen disagreement",
               disputes.take_side, lambda: disputes.chosen),
        SEPARATOR,
        Action("review.why", "&Why this?", "Ctrl+/",
               "Compare the selected gene with its alternatives",
               partial(alternative, 0), lambda: chosen.gene),
        Action("review.next_alternative", "Next alt&ernative", "Ctrl+.",
               "Draw and explain the next alternative",
               partial(alternative, 1), lambda: chosen.gene),
        Action("review.previous_alternative", "Previous a&lternative", "Ctrl+,",
               "Draw and explain the alternative before",
               partial(alternative, -1), lambda: chosen.gene),
        SEPARATOR,
        Action("review.posterior", "Posterior &decoding", "Ctrl+D",
               "Predict the most probable sites instead of the best score",
               lambda: space.choose_decoding(not space.by_posterior),
               checked=lambda: space.by_posterior),
    ])  # fmt: skip
