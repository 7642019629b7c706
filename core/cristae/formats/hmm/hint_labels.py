"""grapHMM's `-l` file: on each line, one or more of a model's labels and then their hint label."""

from collections.abc import Sequence

from cristae.errors import InputError
from cristae.formats.evidence.hints import HYPHENS, parse_label
from cristae.formats.evidence.words import split_words
from cristae.formats.names import listing
from cristae.formats.text import FilePath, located, numbered_lines, read_text
from cristae.hmm.hint_labels import Conversion, HintLabel, converted


def read_conversion(path: FilePath, labels: Sequence[str]) -> Conversion:
    """What a model's labels mean to hints. Each needs a line, unless it is a hint label itself."""
    conversion: dict[str, HintLabel | None] = {}
    for number, line in numbered_lines(read_text(path)):
        with located(path, number):
            words = split_words(line)
            if len(words) == 1:
                raise InputError("a line is a label of the model and its hint label: `coding e`")
            for name in words[:-1]:
                if name not in labels:
                    raise InputError(f"the model has no label {name!r}; it has {listing(labels)}")
                if name in conversion:
                    raise InputError(f"the label {name!r} is converted twice")
                none = words[-1] in HYPHENS
                conversion[name] = None if none else HintLabel(*parse_label(words[-1]))
    with located(path):
        converted(labels, conversion)
    return conversion
