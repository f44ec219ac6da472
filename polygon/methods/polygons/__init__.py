"""The velocity and acceleration polygons. `method` puts them together."""
