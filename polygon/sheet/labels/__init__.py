"""Placing labels clear of lines and of each other, with leaders and enlarged details."""
