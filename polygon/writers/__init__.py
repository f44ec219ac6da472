"""Thin writers, one a format. Each turns pages of the display list into bytes."""

from importlib import import_module
from typing import NamedTuple


class Format(NamedTuple):
    """A module here with `write(pages, options) -> bytes`, and whether one file of it holds many pages."""

    module: str
    paged: bool = False

    def write(self, pages: object, options: object) -> bytes:
        data: bytes = import_module(f"polygon.writers.{self.module}").write(pages, options)
        return data


FORMATS = {".pdf": Format("pdf", paged=True), ".svg": Format("svg"), ".png": Format("png")}
