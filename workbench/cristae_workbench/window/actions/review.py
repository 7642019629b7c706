"""The actions that judge genes. Most have one key, so that a review goes quickly."""

from functools import partial

from cristae.annotation.result import is_pieced
from cristae.curation import Status
from cristae.curation.edits.proposals import rejected_name
from cristae.genome import Feature, Gene
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.actions.answers import answer_actions, sharing_action
from cristae_workbench.window.actions.needs import Need, Needs
from cristae_workbench.window.actions.registry import SEPARATOR, Action, Menu
from cristae_workbench.window.docks import DockedWindow
from cristae_workbench.window.panels.findings import FindingsPanel


def review_menu(
    window: DockedWindow, space: Workspace, problems: FindingsPanel, differences: FindingsPanel
) -> Menu:
    editor, chosen, steering, needs = space.editor, space.selection, space.steering, Needs(space)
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

    def last_rejected() -> str:
        return rejected_name(steering.rejections[-1]) if steering.rejections else ""

    def review(step: int) -> None:
        window.show_panel("To do")
        space.review_queue.review_next(step)

    def next_finding(panel: FindingsPanel) -> None:
        window.show_panel("Problems" if panel is problems else "Differences")
        panel.step()

    def alternative(step: int) -> None:
        """A step while the panel is out of sight would pass the first alternative unseen."""
        step = step if window.in_front("Why this?") else 0
        window.show_panel("Why this?")
        space.rivals.choose_next(step)

    changes = Need(
        "no gene has just changed", lambda: log.news and log.news.before != log.news.after
    )
    return Menu("&Review", [
        Action("review.next", "&Next to review", "F3",
               "Go to the next item of the To do list", partial(review, 1)),
        Action("review.previous", "&Previous to review", "Shift+F3",
               "Go back up the To do list", partial(review, -1)),
        SEPARATOR,
        *answer_actions(space),
        sharing_action(space),
        SEPARATOR,
        Action("review.accept", "&Accept", "A", "Say that the selection is right as it is",
               partial(editor.set_status, Status.ACCEPTED), needs.selection),
        Action("review.accept_and_go_on", "Accept and &go on", "Ctrl+Return Ctrl+Enter",
               "Accept the selection, and go to the next gene to review",
               space.review_queue.accept_and_go_on,
               Need(needs.selection.lack, lambda: chosen.span or space.review_queue.missing)),
        Menu("Accept &many", [
            Action("review.accept_confident", "Accept all &confident", "Shift+A",
                   "Accept each predicted gene that is at least 95% sure",
                   editor.accept_confident),
            Action("review.accept_proposals", "Accept all RNAs and ORFs", "Ctrl+Alt+A",
                   "Accept each predicted tRNA, rRNA, ORF and fragment that is not yet curated",
                   editor.accept_proposals,
                   Need("no predicted RNA or ORF is left",
                        lambda: not all(map(is_pieced, space.uncurated_proposals)))),
        ]),
        Menu("&Use another version", [
            Action("review.promote", "Use &this version", "P",
                   "Make the selected prediction, reference or import yours, still to be reviewed",
                   editor.promote_selection,
                   Need("select a predicted, reference or imported feature first", uncurated),
                   also="promote curate"),
            Action("review.take_prediction", "Use the &prediction", "T",
                   "Give your gene the exons of the predicted one",
                   lambda: editor.promote(prediction()),
                   Need("select a gene of yours that differs from the prediction", prediction),
                   also="take"),
            Action("review.promote_alternative", "Use the &alternative", "Shift+P",
                   "Give the gene the exons that are chosen under Why this?",
                   editor.promote_alternative,
                   Need("choose one under Why this? first",
                        lambda: space.rivals.chosen and space.rivals.chosen.gene),
                   also="promote"),
            Action("review.take_side", "Use the &evidence's version", "Y",
                   "Make the gene as the evidence has it, at the chosen disagreement",
                   disputes.take_side,
                   Need("go to a disagreement first, with W", lambda: disputes.chosen),
                   also="take side"),
            Action("review.take_match", "Use the &match", "Shift+J",
                   "Curate the ORF that is chosen under Matches, with the name of its family",
                   matching.take,
                   Need("choose one under Matches first",
                        lambda: matching.chosen and matching.chosen.nameable),
                   also="take"),
        ]),
        Action("review.reject", "Re&ject", "Shift+Del",
               "Say that this predicted gene, RNA or ORF is none. It can be brought back",
               editor.reject, Need("select a prediction first", lambda: editor.rejectable)),
        Action("review.bring_back", "&Bring back", "",
               "Predict again what was last rejected",
               lambda: steering.unpin(steering.rejections[-1]), last_rejected,
               detail=last_rejected, also="unreject restore"),
        Action("review.doubt", "Mark d&oubtful", "D", "Keep it at the end of the To do list",
               partial(editor.set_status, Status.DOUBTFUL), needs.selection),
        Action("review.unreview", "Mark unre&viewed", "U", "Take the verdict back",
               partial(editor.set_status, Status.UNREVIEWED), needs.selection),
        SEPARATOR,
        Menu("Prob&lems", [
            Action("review.next_problem", "Next &problem", "N",
                   "Go to the next problem", partial(next_finding, problems)),
            Action("review.next_difference", "Next &difference", "V",
                   "Go to the next place where your genes differ from the prediction",
                   partial(next_finding, differences)),
            Action("review.fix", "Apply the &fix", "Shift+N",
                   "Make the fix of the problem or difference that was last gone to",
                   lambda: last_visited.fix.click(),
                   Need("go to a problem that has a fix first, with N",
                        lambda: last_visited.fix.isEnabled())),
            SEPARATOR,
            Action("review.search_missing", "Search for the next missing gene", "Shift+S",
                   "List the free ORFs that best match an expected protein gene that is not there",
                   space.checklist.search_next,
                   lambda: space.study and not space.study.genome.nuclear),
            Action("review.identify", "&Identify", "J",
                   "Compare the selected ORF or gene with every family of every model",
                   matching.identify,
                   Need("select an ORF or a protein gene first", lambda: matching.can_identify)),
        ]),
        Menu("What the &evidence says", [
            Action("review.next_disagreement", "Next &disagreement", "W",
                   "Go to the next place where your evidence disagrees with the annotation",
                   partial(disputes.visit_next, 1)),
            Action("review.previous_disagreement", "Previous disagreement", "Shift+W",
                   "Go to the disagreement before", partial(disputes.visit_next, -1)),
            SEPARATOR,
            Action("review.next_change", "Next &changed gene", "G",
                   "Go to the next gene that the evidence or the bonus changed",
                   partial(log.visit_next, 1), changes),
            Action("review.previous_change", "Previous changed gene", "Shift+G",
                   "Go to the changed gene before", partial(log.visit_next, -1), changes),
            Action("review.take_back", "Take the change bac&k", "Ctrl+Alt+Z",
                   "Take back the load or the bonus that last bore on the genes, "
                   "and keep later edits",
                   log.take_back, Need(changes.lack, lambda: log.news)),
        ]),
        Menu("Al&ternatives", [
            Action("review.why", "&Why this?", "Ctrl+/",
                   "Compare the selected gene with its alternatives",
                   partial(alternative, 0), needs.gene),
            Action("review.next_alternative", "&Next alternative", "Ctrl+.",
                   "Draw and explain the next alternative", partial(alternative, 1), needs.gene),
            Action("review.previous_alternative", "&Previous alternative", "Ctrl+,",
                   "Draw and explain the alternative before", partial(alternative, -1), needs.gene),
            SEPARATOR,
            Action("review.posterior", "Posterior &decoding", "Ctrl+D",
                   "Predict the most probable sites instead of the best score",
                   lambda: space.choose_decoding(not space.by_posterior),
                   checked=lambda: space.by_posterior),
        ]),
    ])  # fmt: skip
