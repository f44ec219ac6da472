"""Gears: the involute, a pair in mesh, and trains."""
