"""The curvature of the paths of a coupler's points, by the classical constructions."""
