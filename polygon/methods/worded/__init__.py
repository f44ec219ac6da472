"""From a problem as it is worded to one with a position and drivers, which every method can take."""
