"""The trained parts of a model, and how each scores a sequence."""

# ruff: noqa: F401
from cristae.models.content import ContentModel
from cristae.models.features import CrfFeature
from cristae.models.lengths import LengthModel, Segment
from cristae.models.model import Model
from cristae.models.profile import Profile
from cristae.models.signals import Signal, SignalModel
