"""Train on one whole group and test on the other, before and after self-training.

python benchmarks/transfer.py --data DIR
"""

from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from trials import Scorer, entries, heading, predict, scoring_parser

from cristae import read_records
from cristae.training import train_model
from cristae.training.examples import examples_from
from cristae.training.trainer import widen


def transfer(data: Path, script: Path | None, source: str, target: str) -> list[str]:
    """Unannotated genomes that are kin of the tested ones are left out."""
    scorer, tested = Scorer(script, data), entries(data, target)
    records = [each.record for each in entries(data, source)]
    model = train_model(records, source)
    rows = [scorer.row(f"{source} → {target}", target, predict(model, tested))]
    genomes = [record.genome for record in read_records(data / "unannotated" / "fungi.fa")]
    shunned = examples_from([each.record for each in tested])
    model, labelled = widen(model, examples_from(records), genomes, shunned=shunned)
    title = f"{source} and {len(labelled)} model-labelled → {target}"
    return [*rows, scorer.row(title, target, predict(model, tested))]


def main() -> None:
    options = scoring_parser(__doc__).parse_args()
    groups = "yeasts", "moulds"
    with ProcessPoolExecutor(options.jobs) as pool:
        tables = pool.map(partial(transfer, options.data, options.scorer), groups, groups[::-1])
        print(heading("Trained → tested"), *(row for rows in tables for row in rows), sep="\n")


if __name__ == "__main__":
    main()
