"""What is fuzzed: each target's seed, and what is done with a file.

What a reader accepts is also used, for a writer or a kernel may fail where the reader did not.
"""

import io
import json
import random
import zipfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np

from cristae import Annotator, CristaeError, Genome, HmmDecoder, read_hints, read_hmm, rna
from cristae.curation import checks, edits, forecast, prediction
from cristae.curation.project_file import pack_project, project_records, unpack_project
from cristae.evaluation.simulation import simulate
from cristae.formats.evidence.hints import format_hints
from cristae.formats.records import read_records
from cristae.formats.trained.model import pack_model, read_model, unpack_model
from cristae.formats.trained.orf_profiles import read_orf_profiles
from cristae.formats.trained.rna_library import pack_library, unpack_library
from cristae.formats.trained.shipped import shipped_rna_library
from cristae.formats.writing import FORMATS, format_records
from cristae.orfs.references import REFERENCES
from inputs.readers import GENOME, READERS
from support import nuclear, rnas
from support.coverage import bigwig

STORED = Path(__file__).parents[1] / "tests" / "formats" / "models"
PROJECTS = STORED.with_name("projects")
_UNCHANGED = b"unchanged"
_VALUES = (
    0, 1, -1, 2, 3, 48, -48, 400, 0.5, -0.5, 1e-30, -1e-30, 50.0, -50.0, 1e3, -1e3, 1e6, -1e6,
    1e300, 2**70, True, None, "", "cox1", "../x", [], {},
)  # fmt: skip
_RESHAPES = (
    *(lambda a: a[:0], lambda a: a[:1], lambda a: a[:-1], lambda a: a[..., :1], lambda a: a[None]),
    *(lambda a: a[::-1], lambda a: -a, lambda a: np.concatenate([a, a]), np.asfortranarray),
    *(partial(np.asarray, dtype=kind) for kind in (">f8", "f2", "u1", "c16")),
)


def _export(path: Path) -> None:
    records = read_records(path)
    for write in (each.text for each in FORMATS.values()):
        with suppress(CristaeError):
            write(records)


def _import(path: Path) -> None:
    found = read_hints(path, [GENOME])
    format_hints(found.hints, found.bonuses)
    with suppress(CristaeError):  # A hint over the origin is an error on a linear sequence.
        found = read_hints(path, [replace(GENOME, circular=False, nuclear=True)])
        format_hints(found.hints, found.bonuses)


def _decode_with_hmm(path: Path) -> None:
    model = read_hmm(path)
    decoder = HmmDecoder(model)
    symbols = np.array([np.arange(12) % len(tape.symbols) for tape in model.tapes])
    decoder.viterbi(symbols)
    decoder.log_likelihood(symbols)


@cache
def _genomes() -> tuple[Genome, Genome, Genome]:
    with_rnas = rnas.spacer(0) + rnas.trna("TCA") + rnas.spacer(1) + rnas.rns()[:300]
    mitochondrion = read_records(STORED / "genome.fa")[0].genome
    return mitochondrion, nuclear.chromosome(50).genome, Genome("rnas", with_rnas, code=4)


def _use_model(data: bytes) -> None:
    model = unpack_model(data, "model")
    annotator, genome = Annotator(model), _genomes()[model.nuclear]
    format_records([annotator.record(genome)], "gb")
    if not model.nuclear:
        simulate(model, orfs=0, introns=1, spacer=50)


def _use_library(data: bytes) -> None:
    library, genome = unpack_library(data, "library"), _genomes()[2]
    rna.find_trnas(genome, animal=False, library=library)
    rna.find_rrnas(genome, animal=False, library=library)
    rna.find_cores(genome, library)


@cache
def _compile_kernels() -> None:
    """A change may make a project need those that its seed does not, and that is no hang."""
    Annotator(features="all").record(_genomes()[0])


def _use_project(data: bytes) -> None:
    _compile_kernels()
    contents = unpack_project(data, "project")
    pack_project(contents)
    for document in contents.documents:
        for write in (each.text for each in FORMATS.values()):
            with suppress(CristaeError):
                write([document.record()])
        prediction.notices(document)
        analysis = prediction.analyse(document)
        document = prediction.with_choices(document, analysis)
        decoding = prediction.decode(document, analysis)
        checks.problems(document, analysis, decoding.posterior().genes)
        forecast.forecast(document, analysis, decoding)
        edits.reverse_complement(document)


def _small_library() -> bytes:
    library = shipped_rna_library()
    rns = next(each for each in library.ribosomal if (each.name, each.group) == ("rns", "fungi"))
    tables = {key: getattr(rns, key)[200:400] for key in ("emissions", "transitions", "introns")}
    models = tuple(each for each in library.cloverleaves if each.group == "fungi")
    return pack_library(replace(library, cloverleaves=models, ribosomal=(replace(rns, **tables),)))


def _places(value: Any) -> Iterator[tuple[Any, Any]]:
    for key in value if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list) and "array" not in value[key]:
            yield from _places(value[key])


def _edited(packed: bytes, choices: bytes) -> bytes:
    """A sound zip with wrong contents. Changing its bytes would get no further than a checksum."""
    choose = random.Random(choices)
    with zipfile.ZipFile(io.BytesIO(packed)) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    title = next(name for name in members if name.endswith(".json"))
    header = json.loads(members[title])
    for _ in range(choose.choice([1, 1, 2, 3]) if choices != _UNCHANGED else 0):
        holder, key = choose.choice(list(_places(header)))
        value = choose.choice(_VALUES)
        if not (isinstance(holder[key], dict) and (name := holder[key].get("array"))):
            holder[key] = value
            continue
        array, saved = np.load(io.BytesIO(members[name])), io.BytesIO()
        with suppress(TypeError, ValueError, OverflowError, RuntimeWarning):
            if choose.random() < 0.6:
                array.flat[:: choose.choice([1, 2, 7, array.size])] = value
            else:
                array = choose.choice(_RESHAPES)(array)
        np.save(saved, array)
        members[name] = saved.getvalue()
    result = io.BytesIO()
    with zipfile.ZipFile(result, "w") as archive:
        for name, data in {**members, title: json.dumps(header).encode()}.items():
            archive.writestr(name, data)
    return result.getvalue()


Target = tuple[Callable[[], bytes], Callable[[Path], object]]


def _contents(make: Callable[[], bytes], use: Callable[[bytes], None]) -> Target:
    original = cache(make)
    return lambda: _UNCHANGED, lambda path: use(_edited(original(), path.read_bytes()))


def _text(name: str) -> Target:
    sample, read = READERS[name]
    use = _export if read is read_records else _import if read is READERS["hints"].read else read
    return lambda: sample().encode(), _USES.get(name, use)


_USES: dict[str, Callable[[Path], object]] = {
    "hmm": _decode_with_hmm,
    "orfs": lambda path: read_orf_profiles(path).matches([REFERENCES["cob"]]),
}
_MODEL = (STORED / "version-1.model").read_bytes
TARGETS: dict[str, Target] = {
    **{name: _text(name) for name in READERS},
    "bigwig": (partial(bigwig, {"chrM": 1000}, [("chrM", 0, 300, 1.0)]), _import),
    "model-zip": (_MODEL, read_model),
    "model": _contents(_MODEL, _use_model),
    "nuclear-model": _contents(lambda: pack_model(nuclear.small_model()), _use_model),
    "project-zip": ((PROJECTS / "version-2.cristae").read_bytes, project_records),
    **{
        f"project-{path.stem[-1]}": _contents(path.read_bytes, _use_project)
        for path in sorted(PROJECTS.iterdir())
    },
    "rna-library": _contents(_small_library, _use_library),
}
