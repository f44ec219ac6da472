"""The space diagram of a problem whose position is given by any facts, and not just by its drivers."""
