"""The space diagram: assembly, dyads, trial closure, and the checks that every position must pass."""
