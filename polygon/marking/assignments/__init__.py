"""Assignments: their variants, and what is handed out."""
