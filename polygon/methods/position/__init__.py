"""The space diagram of a problem as it is worded, and the checks that every position must pass."""
