"""The reactions of a chain of dyads, from its far end back to its drivers."""
