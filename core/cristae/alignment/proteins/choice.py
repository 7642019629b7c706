"""Choosing the model and the genetic code from the sequence."""

from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from cristae.alignment.proteins.scan import Anchor, Frames, find_anchors, matches_of, residue_scores
from cristae.genome import MITOCHONDRIAL_CODES, Clade, GeneticCode, Genome, genetic_code
from cristae.genome.bases import CODONS
from cristae.genome.codes import STOP_RESIDUE
from cristae.models import Model, Profile

UNSEEN_CODE = -10.0
"""The log prior of a code that none of a model's training genomes has."""
FOREIGN_CODE = -35.0
"""The same for an animal's code elsewhere. Green algae have changed AGG in their own ways."""
EDITING_SHARE = 0.92
"""Of its score, for a model that predicts edits. Some algae are as near to plants as to algae."""

_READING_CODE = 4
_SOFT_STOP = -2.0
"""While the code is unknown, a stop codon may be an amino acid."""
_SURE_ANCHOR = 30.0
_SETTLED = 15.0
"""Nats by which the probes must favour one code, for the other families to go unread."""
_NEAR_THE_END, _RUN_ON, _MOST_RUN_ON = 25, -0.4, -5.0
"""Columns; nats for each codon by which a gene outruns its profile, and at most."""
_OF_A_WHOLE_GENOME = 3
_BESIDE = 8
"""Codons on each side of an anchor, which a better model may match too."""
_WINDOW, _SURE_WINDOW = 9, 6.0
"""A codon counts only if the columns on each side of it match this well."""
_STOP_IN_A_GENE = -8.0
_SYNONYM_WEIGHT = 0.1
"""Favours a code with no unused codons, but weakly, for AT-rich genomes leave many unused."""


@dataclass(frozen=True)
class ModelFit:
    """How well a model matches a genome, and the log-odds of each genetic code under it.

    `rate` has the nats of `score` for each residue of the families that were found.
    """

    model: Model
    score: float
    codes: dict[int, float]
    rate: float = 0.0

    @property
    def code(self) -> int:
        return max(self.codes, key=self.codes.__getitem__)


def best_fit(genome: Genome, models: Sequence[Model]) -> ModelFit:
    """The first of the models wins where nothing matches.

    Only that one scans the genome. The others are compared on the residues that it finds.
    """
    frames, code, scout = Frames(genome), genetic_code(_READING_CODE), models[0]
    found = _scan(frames, scout, scout.clade.probes)
    if not (stretches := _stretches(frames, found)):
        stretches = _stretches(frames, _scan(frames, scout, scout.clade))
    background = frames.background(code)
    scores = [_score(model, stretches, background) for model in models]
    shares = [EDITING_SHARE if model.clade.edits_rna else 1.0 for model in models]
    model = models[int(np.multiply(scores, shares).argmax())]
    score = scores[models.index(model)]
    if model is not scout:
        found = _scan(frames, model, model.clade.probes)
    codes = _code_odds(frames, model, found)
    best, second = sorted(codes.values(), reverse=True)[:2]
    if model.clade.code_from_all_families and best - second < _SETTLED:
        found |= _scan(frames, model, {p.family for p in model.profiles} - model.clade.probes)
        codes = _code_odds(frames, model, found)
    rate = score / max(_compared(genome, model, stretches), 1)
    return ModelFit(model, score, codes, rate)


def _compared(genome: Genome, model: Model, stretches: Mapping[str, np.ndarray]) -> int:
    """The columns of the families found. A contig with few may hold just parts of them."""
    if not genome.circular and len(stretches) < _OF_A_WHOLE_GENOME:
        return sum(map(len, stretches.values()))
    return sum(len(profile) for name in stretches if (profile := model.profile_of(name)))


def _scan(frames: Frames, model: Model, families: Container[str]) -> dict[Profile, list[Anchor]]:
    """The sure anchors of each family's first profile."""
    firsts = {each.family: each for each in reversed(model.profiles) if each.family in families}
    profiles = list(firsts.values())
    found = find_anchors(frames, profiles, genetic_code(_READING_CODE), _SOFT_STOP)
    return {
        profile: [anchor for anchor in anchors if anchor.score >= _SURE_ANCHOR]
        for profile, anchors in zip(profiles, found, strict=True)
    }


def _stretches(frames: Frames, found: Mapping[Profile, Sequence[Anchor]]) -> dict[str, np.ndarray]:
    """By family, the residues of its best anchors and beside them. No column counts twice."""
    stretches, residues = {}, genetic_code(_READING_CODE).residues
    for profile, anchors in found.items():
        seen, pieces = np.zeros(len(profile), bool), []
        for anchor in sorted(anchors, key=lambda each: -each.score):
            if seen[anchor.column : anchor.end_column].mean() < 0.5:
                seen[anchor.column : anchor.end_column] = True
                first = anchor.start - 3 * min(_BESIDE, anchor.start // 3)
                pieces.append(frames.codons[anchor.strand][first : anchor.end + 3 * _BESIDE : 3])
        if pieces:
            stretches[profile.family] = residues[np.concatenate(pieces)]
    return stretches


def _score(model: Model, stretches: Mapping[str, np.ndarray], background: np.ndarray) -> float:
    """Each residue counts once, under the subfamily that suits its family best."""
    total = 0.0
    for family, residues in stretches.items():
        if profile := model.profile_of(family):
            columns = np.full(len(residues), -1)
            found = matches_of(residues, profile, background, _SOFT_STOP)
            for first, column, length, _ in found[found[:, 3].argsort()].tolist():
                columns[first : first + length] = np.arange(column, column + length)
            known = (columns >= 0) & (residues < STOP_RESIDUE)
            odds = profile.emissions[:, columns[known], residues[known]]
            sums = odds.sum(axis=1) - background[residues[known]].sum()
            total += float(sums.max() + sums[0]) / 2
    return total


def _tails(
    frames: Frames, found: Mapping[Profile, Sequence[Anchor]]
) -> Iterator[tuple[np.ndarray, int]]:
    """The codons after each match that comes near its profile's end, and the columns left."""
    for profile, anchors in found.items():
        if last := max(anchors, key=lambda each: each.end_column, default=None):
            left = len(profile) - last.end_column
            if left <= _NEAR_THE_END:
                yield frames.codons[last.strand][last.end :: 3][: left + 2 * _NEAR_THE_END], left


def _ending(code: GeneticCode, codons: np.ndarray, left: int) -> float:
    """A code that lacks the gene's stop lets it run on."""
    stops = np.append(code.residues[codons] == STOP_RESIDUE, True)
    return max(_RUN_ON * max(int(stops.argmax()) - left, 0), _MOST_RUN_ON)


def _unseen(clade: Clade, code: int) -> float:
    foreign = code in clade.poly_a_codes and not clade.cut_at_trnas
    return FOREIGN_CODE if foreign else UNSEEN_CODE


def _code_odds(
    frames: Frames, model: Model, found: Mapping[Profile, Sequence[Anchor]]
) -> dict[int, float]:
    code = genetic_code(_READING_CODE)
    evidence, uses = np.zeros((65, STOP_RESIDUE + 2)), np.zeros(65)
    for profile, anchors in found.items():
        scores = residue_scores(profile.emissions[0], frames.background(code), _SOFT_STOP)
        # Relative to the family's own make-up, which no code changes.
        usual = np.log(np.exp(profile.emissions[0]).mean(axis=0))
        odds = residue_scores(profile.emissions[0], usual, _STOP_IN_A_GENE)
        for anchor in anchors:
            if anchor.length <= _WINDOW:
                continue
            codons = frames.matched_codons(anchor)
            columns = np.arange(anchor.column, anchor.end_column)
            gains = scores[code.residues[codons], columns]
            sums = np.convolve(gains, np.ones(_WINDOW))
            sure = np.minimum(sums[: len(gains)], sums[_WINDOW - 1 :]) - gains >= _SURE_WINDOW
            np.add.at(evidence, codons[sure], odds[:, columns[sure]].T)
            uses += np.bincount(codons[sure], minlength=len(uses))
    evidence[CODONS.index("ATA")] *= model.clade.ata_weight
    codes, tails = {}, [] if model.clade.cut_at_trnas else list(_tails(frames, found))
    for number in dict.fromkeys((*model.codes, *MITOCHONDRIAL_CODES)):
        residues = genetic_code(number).residues[:64]
        seen = model.codes.get(number, 0) / sum(model.codes.values())
        synonyms = uses[:64] @ np.log(np.bincount(residues)[residues])
        score = evidence[np.arange(64), residues].sum() - _SYNONYM_WEIGHT * synonyms
        score += sum(_ending(genetic_code(number), *each) for each in tails)
        codes[number] = float(score + (np.log(seen) if seen else _unseen(model.clade, number)))
    return codes
