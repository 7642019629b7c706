"""The limits on the size of a model."""

from cristae.errors import LimitError

MOST_STATES = 50_000
"""With boxes unrolled. A state's number fits 16 bits, and so does a back-pointer."""
MOST_EDGES = 4_000_000
"""With boxes unrolled and silent states removed: 2,000 states that are all connected."""
MOST_TAPES = 16
"""Each tape costs two bytes a position, and one more look-up for each score."""
HIGHEST_ORDER = 10
MOST_PROBABILITIES = 2**23
"""In all emission tables: two of the highest order over DNA, or 64 MiB."""


def table_size(symbols: int, order: int, before: int = 0) -> int:
    """The probabilities in all tables so far, with one more. Call it before making the table."""
    if not 0 <= order <= HIGHEST_ORDER:
        raise LimitError(f"an order is from 0 to the limit of {HIGHEST_ORDER}, not {order}")
    total = before + symbols ** (order + 1)
    if total > MOST_PROBABILITIES:
        raise LimitError(
            f"with order {order} over {symbols} symbols, the emissions exceed the limit of "
            f"{MOST_PROBABILITIES:,} probabilities"
        )
    return total


def check_count(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise LimitError(f"the model has more than the limit of {limit:,} {what}")
