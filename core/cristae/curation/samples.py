"""The samples of a project's genomes, and who submits them: entered, matched and exported."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from cristae.curation.document import Change, Document
from cristae.curation.edits.sequence import set_organism
from cristae.errors import InputError
from cristae.formats.insdc.sample_fields import FIELDS, checked_value
from cristae.formats.insdc.source import Sample, sample_in, with_sample
from cristae.formats.insdc.stamp import today
from cristae.formats.insdc.submitter import Submitter, with_references
from cristae.formats.names import listing, name_matcher
from cristae.formats.sample_table import SampleRow, SampleTable
from cristae.formats.text import stem_of
from cristae.genome import Record


def sample_of(document: Document) -> dict[str, str]:
    """What its record says, under what was entered since."""
    said = _as_opened(document) | dict(document.sample)
    return {key: said[key] for key in FIELDS if said.get(key)}


def set_sample(document: Document, values: Sample) -> Change:
    """An empty value removes any field but the organism. Raises InputError for a bad one."""
    now = sample_of(document)
    new = {k: checked_value(k, text) for k, text in values.items() if text != now.get(k, "")}
    if organism := new.pop("organism", ""):
        document = set_organism(document, organism).document
    opened, entered = _as_opened(document), dict(document.sample) | new
    own = ((k, entered[k]) for k in FIELDS if k in entered and entered[k] != opened.get(k, ""))
    return Change("Describe the sample", replace(document, sample=tuple(own)))


def set_submitter(document: Document, submitter: Submitter) -> Change:
    return Change("Name the authors", replace(document, submitter=submitter))


def submitter_of(documents: Iterable[Document]) -> Submitter | None:
    """A genome that was added later has none of its own."""
    return next((each.submitter for each in documents if each.submitter), None)


def with_details(record: Record, document: Document, submitter: Submitter | None) -> Record:
    """A document's record with its sample, its definition and the authors."""
    record = with_sample(record, sample_of(document))
    if not (submitter and submitter.authors):
        return record
    header = with_references(record.header, submitter, len(record.genome), today())
    return replace(record, header=header)


def with_table(
    documents: Sequence[Document], table: SampleTable, *, every: bool = True
) -> list[Document]:
    """Each with its row's filled cells. A row for no genome is an error, and if `every` a genome
    with no row.
    """
    rows: dict[int, SampleRow] = {}
    index, strays = _Index(documents), []
    # A row for one sequence goes before that for its whole file.
    matched = sorted(
        ((row, index.meant(row, table)) for row in table.rows), key=lambda m: len(m[1])
    )
    alone: dict[tuple[int, ...], SampleRow] = {}
    for row, meant in matched:
        if not meant:
            strays.append(f"{row.sequence or row.file or 'a row with no name'} (line {row.line})")
        elif (first := alone.setdefault(tuple(meant), row)).values != row.values:
            cause = f"{row.sequence or row.file} has another row too, at line {first.line}"
            raise InputError(cause, table.path, row.line)
        rows = dict.fromkeys(meant, row) | rows
    bare = [index.title(at) for at in range(len(documents)) if at not in rows]
    faults = [f"no genome is called {listing(strays)}"] if strays else []
    if bare and (every or strays):
        faults.append(f"there is no row for {listing(bare)}")
    if faults:
        raise InputError("; ".join(faults), table.path)
    filled = {at: {k: text for k, text in row.values.items() if text} for at, row in rows.items()}
    return [set_sample(each, filled.get(at, {})).document for at, each in enumerate(documents)]


def _as_opened(document: Document) -> dict[str, str]:
    sources = [each for each in document.features if each.kind == "source"]
    return sample_in(Record(document.genome, None, document.organism, sources, document.header))


class _Index:
    """Finds genomes by their names, or by their files' with or without the ending."""

    def __init__(self, documents: Sequence[Document]) -> None:
        self._documents = documents
        self._by_name: defaultdict[str, list[int]] = defaultdict(list)
        self._by_file: defaultdict[str, list[int]] = defaultdict(list)
        for at, each in enumerate(documents):
            for name in {each.genome.name, each.header.accession} - {""}:
                self._by_name[name].append(at)
            for name in {each.file_name.lower(), stem_of(each.file_name).lower()} - {""}:
                self._by_file[name].append(at)
        self._versioned = name_matcher(self._by_name)
        self._lowered = name_matcher(name.lower() for name in self._by_name)

    def title(self, at: int) -> str:
        name, file = self._documents[at].genome.name, self._documents[at].file_name
        return f"{name} of {file}" if self._by_name[name][1:] else name

    def meant(self, row: SampleRow, table: SampleTable) -> list[int]:
        in_file = self._by_file.get(row.file.replace("\\", "/").rpartition("/")[2].lower())
        if not (words := row.sequence.removeprefix(">").split()):
            return in_file or []
        named = self._named("_".join(words)) or self._named(words[0])
        if not named:
            return self._by_file.get(row.sequence.lower(), [])
        if named[1:] and in_file:
            named = [at for at in named if at in in_file]
        if named[1:]:
            cause = f"{row.sequence} could be {listing(map(self.title, named))}"
            raise InputError(f"{cause}; tell them apart in a column `file`", table.path, row.line)
        return named

    def _named(self, name: str) -> list[int]:
        if exact := self._versioned(name):
            return self._by_name[exact]
        lowered = self._lowered(name.lower())
        return sorted(
            {at for n, own in self._by_name.items() if n.lower() == lowered for at in own}
        )
