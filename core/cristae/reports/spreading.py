"""Moving labels apart along a line, as little as can be."""

from collections.abc import Sequence


def spread(wishes: Sequence[float], pitch: float, low: float, high: float) -> list[float]:
    """The places nearest to ascending wishes, by least squares, that are `pitch` apart.

    They lie from `low` to `high` if there is room. Less i pitches, the i-th place need only not
    fall, which makes this isotonic regression, solved by pooling adjacent violators.
    """
    pools: list[tuple[float, int]] = []
    for number, wish in enumerate(wishes):
        total, count = wish - number * pitch, 1
        while pools and pools[-1][0] / pools[-1][1] > total / count:
            more, others = pools.pop()
            total, count = total + more, count + others
        pools.append((total, count))
    last = high - (len(wishes) - 1) * pitch
    levels = [max(min(total / count, last), low) for total, count in pools for _ in range(count)]
    return [level + number * pitch for number, level in enumerate(levels)]
