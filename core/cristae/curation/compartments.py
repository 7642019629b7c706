"""What a change between a mitochondrial and a nuclear model does to the genome."""

from dataclasses import replace

from cristae.curation import edits
from cristae.curation.companions import reshaped
from cristae.curation.document import Document
from cristae.errors import EditError
from cristae.genome import MITOCHONDRIAL_CODES, Feature
from cristae.genome.sequence import LONGEST_GENOME
from cristae.genome.soundness import ASSUMED_CODE, with_stop
from cristae.models import Model


def into_nucleus(document: Document, model: Model) -> Document:
    """Linear, with the model's code in place of a mitochondrial one, and each CDS with its stop."""
    genome = document.genome
    if genome.circular and document.features:
        document = edits.set_topology(document, circular=False).document
    read = replace(genome, circular=False, nuclear=True, code=genome.code or model.usual_code)
    document = replace(document, genome=read, as_mitochondrial=(genome.circular, genome.code))
    if genome.code in MITOCHONDRIAL_CODES and genome.code != model.usual_code:
        document = edits.set_code(document, model.usual_code).document

    def ended(each: Feature) -> Feature:
        gene = each.gene and with_stop(document.genome, each.gene)
        return reshaped(each, [gene], document) if gene and gene != each.gene else each

    return replace(document, features=tuple(map(ended, document.features)))


def out_of_nucleus(document: Document, model: Model | None) -> Document:
    """With the topology and the code that it had before, or else the model's usual code."""
    genome = document.genome
    if len(genome) > LONGEST_GENOME:
        raise EditError(
            f"{genome.name} has {len(genome):,} bases, and a mitochondrial model reads up to "
            f"{LONGEST_GENOME:,}"
        )
    circular, code = document.as_mitochondrial or (False, None)
    code = code or (model.usual_code if model else ASSUMED_CODE)
    document = replace(document, genome=replace(genome, nuclear=False), as_mitochondrial=None)
    if circular:
        document = edits.set_topology(document, circular=True).document
    return document if code == genome.code else edits.set_code(document, code).document


def stops_added(before: Document, after: Document) -> list[str]:
    """A notice, if going into the nucleus gave any CDS its stop codon."""
    pairs = zip(before.features, after.features, strict=True)
    added = any(a.gene and b.gene and a.gene.exons != b.gene.exons for a, b in pairs)
    return ["each CDS that left out its stop codon has been given it"] if added else []
