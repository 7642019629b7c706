"""Fuzz the readers with atheris. CONTRIBUTING.md has the method.

A finding is any exception but a CristaeError, a warning, a hang, a huge allocation, or a time
that grows with the square of the input. Each is saved in the folder for findings.
"""

import argparse
import multiprocessing
import os
import random
import re
import sys
import time
import traceback
import warnings
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from pathlib import Path
from tempfile import TemporaryDirectory

try:
    import atheris
except ModuleNotFoundError:
    atheris = None

ROOT = Path(__file__).parents[1]
HANG_SECONDS, MOST_MEGABYTES = 20, 2048
SLOW_SECONDS = 0.2
"""Of processor time, for a sample in which one word or line is repeated."""
WORD_REPEATS, LINE_REPEATS = 12_000, 2_000
_WORDS = (
    b"0 1 2 3 -1 30 520 521 999 1000 1001 1500 2000 2001 999999999999 99999999999999999999 0.5 "
    b'1e39 1e308 nan . + - * ? < > ^ " , ; = ( ) \xc2\xb2 \xd9\xa3 chrM CDS exon intron gene'
).split()
"""Bytes alone seldom become a position at the samples' edge, or a number at that of a type."""


class Trial:
    """Gives inputs to one target, and keeps the first that fails at each place in the code."""

    def __init__(self, name: str, use: Callable[[Path], object], scratch: Path, kept: Path) -> None:
        self._name, self._use, self._file, self._kept = name, use, scratch / "input", kept
        self._places: set[str] = set()

    def __call__(self, data: bytes) -> float:
        from cristae.errors import CristaeError

        self._file.unlink(missing_ok=True)  # Some file systems flush a file that is overwritten.
        self._file.write_bytes(data)
        began = time.process_time()
        try:
            self._use(self._file)
        except CristaeError:
            pass
        except Exception as error:
            frames = traceback.extract_tb(error.__traceback__)
            own = [frame for frame in frames if "cristae" in Path(frame.filename).parts] or frames
            self.keep(data, f"{Path(own[-1].filename).stem}-{own[-1].lineno}", repr(error)[:160])
        return time.process_time() - began

    def keep(self, data: bytes, place: str, cause: str) -> None:
        if place not in self._places:
            self._places.add(place)
            (self._kept / f"{self._name}-{place}").write_bytes(data)
            print(f"finding: {self._name}-{place}: {cause}", flush=True)

    def repeat_parts(self, sample: bytes) -> None:
        for start, end, count in _parts(sample):
            long, short = (
                sample[:start] + sample[start:end] * times + sample[end:]
                for times in (count, count // 4)
            )
            # A quarter of the input takes a sixteenth of the time, if that is quadratic.
            if (seconds := self(long)) > SLOW_SECONDS and seconds > 8 * self(short):
                self.keep(long, f"slow-{start}", f"{seconds:.1f} s for {sample[start:end][:60]!r}")


def _parts(sample: bytes) -> Iterator[tuple[int, int, int]]:
    """Each kind of line once, and each kind of letter once in each of those."""
    seen = set()
    yield (first := sample.find(b"\n")), first + 1, WORD_REPEATS
    for line in re.finditer(rb".+\n", sample):
        shape = re.sub(rb"[0-9]+|[A-Za-z]{6,}| +", b"", line[0])[:14]
        if shape in seen:
            continue
        seen.add(shape)
        yield *line.span(), LINE_REPEATS
        letters = re.finditer(rb"[0-9]+|[A-Za-z]+| +|[^\n]", line[0])
        kinds = {(w[0][:1].isdigit() or w[0][:1].isalpha() * 2 or w[0][:1]): w for w in letters}
        for word in kinds.values():
            yield line.start() + word.start(), line.start() + word.start() + 1, WORD_REPEATS


def _mutated(data: bytes, most: int, seed: int) -> bytes:
    """Half the time by libFuzzer's own means, and otherwise by whole words or lines."""
    choose = random.Random(seed)
    pattern = choose.choice([rb"[0-9]+", rb"[0-9]+", rb"\w+|\S", rb"[^\s;]+", rb".*\n"])
    found = list(re.finditer(pattern, data))
    if choose.random() < 0.5 or not found:
        return atheris.Mutate(data, most)
    old = choose.choice(found)
    new = choose.choice([b"", old[0] * 2, choose.choice(found)[0], *choose.sample(_WORDS, 2)])
    return (data[: old.start()] + new + data[old.end() :])[:most]


def _fuzz(name: str, trial: Trial, seed: bytes, folder: Path, options: argparse.Namespace) -> None:
    """libFuzzer ends the process, so each target has one of its own."""
    corpus = folder / "corpus"
    corpus.mkdir()
    (corpus / "seed").write_bytes(seed)
    flags = {
        "max_total_time": options.seconds,
        "seed": options.seed,
        "timeout": HANG_SECONDS,
        "rss_limit_mb": MOST_MEGABYTES,
        "artifact_prefix": options.findings / f"{name}-",
        "max_len": 2 * len(seed) + 200,
        "len_control": 0,
        "verbosity": 0,
        "print_final_stats": 1,
    }
    os.dup2(os.open(folder / "log", os.O_WRONLY | os.O_CREAT), sys.stderr.fileno())
    arguments = [__file__, str(corpus), *(f"-{key}={value}" for key, value in flags.items())]
    atheris.Setup(arguments, lambda data: trial(data) and None, custom_mutator=_mutated)
    atheris.Fuzz()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="targets; default: all")
    parser.add_argument("--seconds", type=int, default=30, help="for each target")
    parser.add_argument("--seed", type=int, default=1, help="of the random changes")
    parser.add_argument("--findings", type=Path, required=True, help="a folder for them")
    parser.add_argument("--repeat", action="store_true", help="seek quadratic times instead")
    options = parser.parse_args()
    if atheris is None:
        parser.error("atheris is not installed; run: pip install -e '.[dev,fuzz]'")
    options.findings.mkdir(parents=True, exist_ok=True)
    # Kernels that check their indices must not get into the usual cache.
    cache = options.findings / "kernels"
    os.environ.update(NUMBA_BOUNDSCHECK="1", NUMBA_CACHE_DIR=str(cache), OPENBLAS_NUM_THREADS="1")
    sys.path.append(str(ROOT / "tests"))
    # numba cannot compile a function that is instrumented.
    compiled = [
        ".".join(file.relative_to(ROOT / "core").with_suffix("").parts)
        for file in (ROOT / "core").rglob("*.py")
        if re.search("cristae.kernel|numba", file.read_text(encoding="utf-8"))
    ]
    traced = atheris.instrument_imports(include=["cristae"], exclude=compiled)
    with nullcontext() if options.repeat else traced:
        from targets import TARGETS

    warnings.simplefilter("error", RuntimeWarning)
    for name in options.names or TARGETS:
        make_seed, use = TARGETS[name]
        with TemporaryDirectory() as scratch:
            folder, seed = Path(scratch), make_seed()
            trial = Trial(name, use, folder, options.findings)
            (folder / "seed").write_bytes(seed)
            use(folder / "seed")  # It must be accepted, and compiling is no hang.
            if options.repeat:
                trial.repeat_parts(seed)
                continue
            arguments = name, trial, seed, folder, options
            process = multiprocessing.get_context("fork").Process(target=_fuzz, args=arguments)
            process.start()
            process.join()
            log = (folder / "log").read_text(errors="replace")
            runs = re.search(r"number_of_executed_units: (\d+)", log)
            print(f"{name}: {runs and runs[1]} inputs", log[-3000:] if process.exitcode else "")
    sys.exit(any(file.is_file() for file in options.findings.iterdir()))


if __name__ == "__main__":
    main()
