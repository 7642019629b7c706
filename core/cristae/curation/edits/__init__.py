"""Every edit takes a document and gives a Change, or raises EditError and changes nothing.

Features are named by their ids. Exons and introns are indexed from the left. A position is a
boundary between bases, counted from 0, on any turn of a circle.
"""

from cristae.curation.edits.adoption import accept, accept_confident, promote, promote_hint
from cristae.curation.edits.bases import correct_bases, take_back_correction
from cristae.curation.edits.evidence import (
    add_accepted,
    add_hints,
    add_imported,
    add_pin,
    add_proteins,
    add_reads,
    add_signals,
    draw_hint,
    remove_accepted,
    remove_evidence,
    remove_hint,
    remove_pin,
    remove_proteins,
    remove_signals,
    set_bonuses,
    set_model,
    set_reference,
    set_relatives,
    set_rna_library,
    set_sought,
    switch_accepted,
)
from cristae.curation.edits.exons import (
    add_exon,
    add_intron,
    choose_start,
    merge,
    move_edge,
    move_intron,
    remove_exon,
    remove_intron,
    reshape,
    set_coordinates,
    split,
    starts,
)
from cristae.curation.edits.features import (
    create,
    delete,
    rename,
    set_partial,
    set_pseudo,
    set_qualifier,
    set_qualifiers,
    set_status,
)
from cristae.curation.edits.frameshifts import (
    correct_frameshift,
    follow_reads,
    mark_pseudogene,
    mark_real_frameshift,
)
from cristae.curation.edits.proposals import (
    accept_proposals,
    adopt,
    reject_gene,
    reject_proposal,
    reject_proposals,
)
from cristae.curation.edits.recoding import toggle_edited_base
from cristae.curation.edits.sequence import (
    move_origin,
    reverse_complement,
    set_code,
    set_organism,
    set_topology,
)

__all__ = [
    "accept", "accept_confident", "accept_proposals", "add_accepted", "add_exon", "add_hints",
    "add_imported", "add_intron", "add_pin", "add_proteins", "add_reads", "add_signals", "adopt",
    "choose_start", "correct_bases", "correct_frameshift", "create", "delete", "draw_hint",
    "follow_reads", "mark_pseudogene", "mark_real_frameshift", "merge", "move_edge", "move_intron",
    "move_origin", "promote", "promote_hint", "reject_gene", "reject_proposal", "reject_proposals",
    "remove_accepted", "remove_evidence", "remove_exon", "remove_hint", "remove_intron",
    "remove_pin", "remove_proteins", "remove_signals", "rename", "reshape", "reverse_complement",
    "set_bonuses", "set_code", "set_coordinates", "set_model", "set_organism", "set_partial",
    "set_pseudo", "set_qualifier", "set_qualifiers", "set_reference", "set_relatives",
    "set_rna_library", "set_sought", "set_status", "set_topology", "split", "starts",
    "switch_accepted", "take_back_correction", "toggle_edited_base",
]  # fmt: skip
