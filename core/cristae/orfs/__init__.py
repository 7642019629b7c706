"""What introns hold and are called: ORFs with their classes, and names by position."""

# ruff: noqa: F401
from cristae.orfs.calling import Orf, call_orfs
from cristae.orfs.frames import OpenFrame, open_frames
from cristae.orfs.intron_names import intron_names
from cristae.orfs.profiles import OrfClass, OrfProfiles
