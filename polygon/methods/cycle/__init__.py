"""The recorded polygons, run through a whole cycle of the input."""
