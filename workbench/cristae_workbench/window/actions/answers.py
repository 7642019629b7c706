"""The actions that answer the selected gene's question, and offer a decision to other genomes."""

from functools import partial

from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.actions.needs import Need
from cristae_workbench.window.actions.registry import Action
from cristae_workbench.window.panels.relatives import ANSWER_KEYS


def answer_actions(space: Workspace) -> list[Action]:
    return [
        Action(f"review.answer_{key}", f"Answer &{key}", key,
               f"Give answer {key} to the question above the alignment",
               partial(space.answering.answer, number),
               Need("the selected gene has no such answer. F3 goes to the next question",
                    partial(lambda own: own < space.answering.answer_count, number)))
        for number, key in enumerate(ANSWER_KEYS)
    ]  # fmt: skip


def sharing_action(space: Workspace) -> Action:
    return Action("review.share", "Decide for the other genomes…", "Shift+Return Shift+Enter",
                  "Preview what your last decision, or else the selected gene, means for them",
                  space.sharing.preview,
                  Need("decide on a gene of a set of genomes first",
                       lambda: space.sharing.possible))  # fmt: skip
