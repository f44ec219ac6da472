"""Colours, themes, and the notations of the textbooks."""
