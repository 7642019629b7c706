"""The aligner of reads, which knows no splice motif, and what is made of its alignments.

A `batch` passes the `sieve`, and is aligned by `chains` and `gaps`. A `pileup` counts it. When all
are counted, `splices` places the introns, `library` sums up, and `hinting` makes the hints.
"""
