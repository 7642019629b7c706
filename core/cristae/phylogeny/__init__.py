"""What related genomes say of each base. Loading them needs no kernel, so only that is here."""

from cristae.phylogeny.relatives import Relatives, load_relatives
from cristae.phylogeny.substitution import Substitution

__all__ = ["Relatives", "Substitution", "load_relatives"]
