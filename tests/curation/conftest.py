import pytest

from support.curating import View


@pytest.fixture(
    params=[(flipped, origin) for flipped in (False, True) for origin in (0, 101, 180, 230)],
    ids=lambda each: f"{'reverse' if each[0] else 'forward'}-origin-{each[1]}",
)
def view(request):
    """With the origin between genes, in a start codon, in an intron and in an exon."""
    return View(*request.param)
