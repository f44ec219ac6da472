"""Exact answers: the same record, read on surds and symbols."""
