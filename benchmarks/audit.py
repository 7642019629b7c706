"""Count the records that `cristae check` questions, by reason, and print a Markdown table.

python benchmarks/audit.py --data DIR [--set moulds] [--jobs 2] [--first N]
"""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from trials import data_parser

from cristae import read_records
from cristae.annotation.result import SURE
from cristae.curation.checks.audit import audit
from cristae.curation.checks.problem import Reason

ANY_PROBLEM = "Any problem"
DIFFERS = "Differs from the prediction"
SURELY_DIFFERS = f"Differs from a prediction of confidence {SURE} or more"
QUESTIONED = "Questioned for any reason"


def findings(path: Path) -> list[list[tuple[str, bool]]]:
    """For each record, the rows that each finding counts in, and whether it has a fix."""
    records = []
    for found in map(audit, read_records(path)):
        rows = [
            (row, bool(problem.fix))
            for problem in found.problems
            for row in (f"`{problem.reason.value}`", ANY_PROBLEM, QUESTIONED)
        ]
        for each in found.disagreements:
            sure = [SURELY_DIFFERS] if (each.confidence or 0) >= SURE else []
            rows += [(row, bool(each.fix)) for row in (DIFFERS, *sure, QUESTIONED)]
        records.append(rows)
    return records


def main() -> None:
    parser = data_parser(__doc__)
    parser.add_argument("--set", default="moulds", help="the folder of --data to audit (moulds)")
    parser.add_argument("--jobs", type=int, default=1, help="threads (1)")
    parser.add_argument("--first", type=int, metavar="N", help="audit only this many files")
    options = parser.parse_args()
    paths = sorted((options.data / options.set).glob("*.gb"))[: options.first]
    if not paths:
        parser.error(f"there is no .gb file in {options.data / options.set}")
    with ThreadPoolExecutor(options.jobs) as pool:
        records = [rows for file in pool.map(findings, paths) for rows in file]
    touched = Counter(row for rows in records for row in {row for row, _ in rows})
    counts = Counter(finding for rows in records for finding in rows)
    print(f"| Reason | Records, of {len(records)} | Findings | With a fix |\n|---|---|---|---|")
    reasons = [f"`{reason.value}`" for reason in Reason]
    for row in (*reasons, ANY_PROBLEM, DIFFERS, SURELY_DIFFERS, QUESTIONED):
        fixable = counts[row, True]
        print(f"| {row} | {touched[row]} | {fixable + counts[row, False]} | {fixable} |")


if __name__ == "__main__":
    main()
