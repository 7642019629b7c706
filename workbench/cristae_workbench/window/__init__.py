"""The desktop window. `state` has no Qt; every widget mirrors a part of it."""
