"""Shipped files are unpacked lazily and unchecked, so here they are checked."""

import pickle
from dataclasses import replace

import pytest

from cristae.formats.trained.model import pack_model, unpack_model
from cristae.formats.trained.rna_library import pack_library, unpack_library
from cristae.formats.trained.shipped import MODEL_NAMES, _file, shipped_model_bytes
from cristae.models import Profile


@pytest.mark.parametrize("name", MODEL_NAMES)
def test_a_shipped_model_passes_every_check_and_is_the_same_when_read_lazily(name):
    data = shipped_model_bytes(name)
    assert pack_model(unpack_model(data, name, shipped=True)) == pack_model(
        unpack_model(data, name)
    )


def test_so_is_the_rna_library():
    data = _file("mito.rna").read_bytes()
    lazy, checked = (unpack_library(data, "a", shipped=each) for each in (True, False))
    assert pack_library(lazy) == pack_library(checked)


def test_a_table_is_unpacked_when_read_and_a_copy_has_them_all():
    first, second, *_ = unpack_model(shipped_model_bytes("yeast"), "a", shipped=True).profiles
    assert "emissions" not in vars(first)
    copy = pickle.loads(pickle.dumps(first))
    assert type(copy) is Profile and (copy.emissions == first.emissions).all()
    assert (replace(second, family="x").exits == second.exits).all()
