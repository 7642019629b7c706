"""Files of reads, which are streamed, and never held whole.

`detection` tells them by their first bytes, and `mates` pairs them. `batches` gives their
bases to the aligner, and `importing` makes hints and a report of what it found.
"""
