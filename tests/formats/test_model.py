import io
import json
import pickle
import random
import time
import tracemalloc
import zipfile
from collections.abc import Mapping
from dataclasses import fields, is_dataclass, replace
from functools import cache

import numpy as np
import pytest

from cristae import InputError, load_model
from cristae.errors import LimitError
from cristae.formats.trained import model as model_format
from cristae.formats.trained.archives import MODEL_FILE
from cristae.formats.trained.model import pack_model, read_model, unpack_model, write_model
from cristae.models import CrfFeature
from support.enumeration import random_model

HEADER = "model.json"


@cache
def small_model():
    return replace(
        random_model(0),
        name="modèle",
        codes={3: 2, 4: 5},
        profiles=(min(load_model("yeast").profiles, key=len),),
        bonuses={"genes": 1.25},
        provenance="7 genomes",
    )


@cache
def packed():
    return pack_model(small_model())


def plain(value):
    """Nested built-in values, which compare by content."""
    if is_dataclass(value):
        return {field.name: plain(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray):
        return value.dtype.str, value.shape, value.tobytes()
    return list(map(plain, value)) if isinstance(value, tuple) else value


def edited(change, packing=zipfile.ZIP_STORED):
    """The file after `change` has had its header and its other members."""
    with zipfile.ZipFile(io.BytesIO(packed())) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    header, buffer = json.loads(members.pop(HEADER)), io.BytesIO()
    change(header, members)
    with zipfile.ZipFile(buffer, "w", packing) as archive:
        for name, data in {HEADER: json.dumps(header), **members}.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def with_start_codons(data):
    return edited(lambda header, members: members.update({header["start_codons"]["array"]: data}))


def saved(array):
    buffer = io.BytesIO()
    np.save(buffer, array)
    return buffer.getvalue()


def test_a_model_comes_back_from_its_file_unchanged(tmp_path):
    write_model(small_model(), tmp_path / "small.model")
    assert plain(read_model(tmp_path / "small.model")) == plain(small_model())


def test_a_model_gives_the_same_bytes_on_another_day_and_after_a_round_trip(monkeypatch):
    first, later = packed(), time.time() + 1e6
    monkeypatch.setattr(time, "time", lambda: later)
    assert pack_model(small_model()) == first
    assert pack_model(unpack_model(first, "small.model")) == first


def test_a_weight_that_an_older_file_lacks_is_zero():
    data = edited(lambda header, _: header["weights"].pop("overlaps"))
    expected = small_model().weights.copy()
    expected[CrfFeature.OVERLAPS] = 0
    assert unpack_model(data, "old.model").weights.tolist() == expected.tolist()


def test_a_file_from_a_newer_release_says_so():
    data = edited(lambda header, _: header.update(version=MODEL_FILE.version + 1, signals=None))
    with pytest.raises(InputError, match=r"^new\.model: .* from a newer release"):
        unpack_model(data, "new.model")


DAMAGE = {
    "empty": lambda: b"",
    "text": lambda: b">cox1\nATG\n",
    "half": lambda: packed()[: len(packed()) // 2],
    "all but the last byte": lambda: packed()[:-1],
    "another format": lambda: edited(lambda header, _: header.update(format="other")),
    "no version": lambda: edited(lambda header, _: header.pop("version")),
    "no clade": lambda: edited(lambda header, _: header.pop("clade")),
    "text for a threshold": lambda: edited(lambda h, _: h["clade"].update(least_rescued="low")),
    "no signal": lambda: edited(lambda header, _: header["signals"].pop("start")),
    "no array": lambda: edited(lambda _, members: members.popitem()),
    "unknown code": lambda: edited(lambda header, _: header.update(codes={"99": 1})),
    "weight not a number": lambda: edited(lambda header, _: header["weights"].update(genes=np.nan)),
    "rising tail": lambda: edited(lambda header, _: header["lengths"]["intron I"].update(slope=1)),
    "array of another size": lambda: with_start_codons(saved(np.zeros(63))),
    "array not finite": lambda: with_start_codons(saved(np.full(64, np.inf))),
    "array too large to add up": lambda: with_start_codons(saved(np.full(64, 1e300))),
    "probabilities above one": lambda: with_start_codons(saved(np.full(64, 400.0))),
    "probabilities that vanish": lambda: with_start_codons(saved(np.full(64, -1000.0))),
    "array of complex numbers": lambda: with_start_codons(saved(np.zeros(64, complex))),
    "array that claims terabytes": lambda: with_start_codons(
        saved(np.zeros(64)).replace(b"(64,), }" + b" " * 11, b"(6400000000000,), }")
    ),
    "array with an open bracket": lambda: with_start_codons(
        saved(np.zeros(64)).replace(b"}", b"(")
    ),
    "array named twice": lambda: edited(
        lambda header, _: header["profiles"].extend(header["profiles"])
    ),
    "text for a number": lambda: edited(lambda h, _: h["signals"]["stop"].update(threshold="low")),
    "fraction for an offset": lambda: edited(lambda h, _: h["signals"]["stop"].update(offset=-1.5)),
    "number for a family": lambda: edited(lambda header, _: header["profiles"][0].update(family=1)),
    "bzip2, which has no bound": lambda: edited(lambda *_: None, zipfile.ZIP_BZIP2),
    "array cut short": lambda: with_start_codons(saved(np.zeros(64))[:-8]),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_file_is_refused_by_name(damage):
    with pytest.raises(InputError, match=r"^bad\.model: not a Cristae model, or a damaged one"):
        unpack_model(DAMAGE[damage](), "bad.model")


def test_a_flipped_bit_is_refused_or_changes_nothing():
    rng, refused = random.Random(0), 0
    for _ in range(150):
        data = bytearray(packed())
        # Half fall in the zip's directory, which no checksum guards.
        data[-rng.randrange(1, rng.choice([len(data), 2000]))] ^= 1 << rng.randrange(8)
        try:
            model = unpack_model(bytes(data), "flipped.model")
        except InputError:
            refused += 1
        else:
            assert plain(model) == plain(small_model())
    assert refused > 50


class Tripwire:
    """Unpickling it fails the test."""

    def __reduce__(self):
        return pytest.fail, ("the model file was unpickled",)


@pytest.mark.parametrize(
    "data",
    [
        lambda: pickle.dumps(Tripwire()),
        lambda: with_start_codons(pickle.dumps(Tripwire())),
        lambda: with_start_codons(saved(np.array([Tripwire()] * 64))),
    ],
    ids=["file", "member", "array of objects"],
)
def test_a_pickle_is_refused_unread(data):
    with pytest.raises(InputError, match="not a Cristae model"):
        unpack_model(data(), "pickled.model")


def test_a_file_that_unpacks_beyond_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(model_format, "MODEL_FILE", replace(MODEL_FILE, largest=len(packed())))
    with pytest.raises(LimitError, match="unpacks to more than"):
        unpack_model(packed(), "large.model")


def test_a_member_that_understates_its_size_is_not_unpacked():
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(HEADER, bytes(20 * 2**20))
        archive.getinfo(HEADER).file_size = 100
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="damaged"):
            unpack_model(buffer.getvalue(), "bomb.model")
        assert tracemalloc.get_traced_memory()[1] < 2**20
    finally:
        tracemalloc.stop()


def test_an_array_from_a_big_endian_machine_reads_the_same():
    data = with_start_codons(saved(small_model().start_codons.astype(">f8")))
    assert plain(unpack_model(data, "big.model")) == plain(small_model())


def test_a_file_that_cannot_be_read_is_named(tmp_path):
    with pytest.raises(InputError, match=r"absent\.model: cannot read the model"):
        read_model(tmp_path / "absent.model")
