"""Fonts, typesetting, narration, and the panels of words on a page."""
