"""Any files of drawings, from a camera or from software, as pages that can be set side by side."""

from collections.abc import Sequence
from importlib import import_module
from typing import TYPE_CHECKING

from polygon.errors import SubmissionError, missing_extra
from polygon.marking.jobs import FEW_PAGES
from polygon.marking.judging.software import page_sized
from polygon.marking.readers.file_types import kind
from polygon.marking.readers.svg import wrapped_pictures

if TYPE_CHECKING:
    from polygon.marking.readers.pages import Photo


def need_photos() -> None:
    try:
        import_module("polygon.marking.readers.photo")
    except ImportError:
        raise SubmissionError(missing_extra("Reading photos", "photos")) from None


def wrapped_in(form: str, data: bytes) -> list[bytes]:
    return wrapped_pictures(data)[:FEW_PAGES] if form == "svg" else []


def as_one_page(files: Sequence[tuple[str, bytes]]) -> "Photo":
    need_photos()
    from polygon.marking.readers.pages import side_by_side

    return side_by_side([page for name, data in files for page in _pages(name, data)])


def _pages(name: str, data: bytes) -> list["Photo"]:
    from polygon.marking.readers.pages import as_page
    from polygon.marking.readers.photo import read_photo
    from polygon.marking.readers.pictures import count_pages, read_picture

    form = kind(name, data)
    if form in ("picture", "pdf"):
        return [read_photo(read_picture(data, number + 1)) for number in range(count_pages(data))]
    pages = [page for picture in wrapped_in(form, data) for page in _pages("", picture)]
    if pages:
        return pages
    return [as_page(page_sized(import_module(f"polygon.marking.readers.{form}").read(data), {})[0])]
