"""What the window shows and does, without Qt. Importing this does not import numba."""
