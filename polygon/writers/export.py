"""Which pages of a construction go into a file of each format."""

from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from polygon.sheet.options import Options
from polygon.sheet.pages.sheet import Pages
from polygon.sheet.pages.talk import Talk
from polygon.sheet.scaled_board import ScaledBoard
from polygon.writers import FORMATS, Format


def with_format_theme(options: Options, form: Format, *, steps: bool) -> Options:
    """The options, with the format's own theme if they name none."""
    return (
        options._replace(theme="projector") if form.slides and (steps or form.plays) and not options.theme else options
    )


class Exporter:
    """A figure is drawn once for all the formats that share its layout. `notes` has what went wrong in drawing it."""

    def __init__(self, scaled: ScaledBoard) -> None:
        self.scaled, self.notes = scaled, list[str]()
        self._drawn: dict[tuple[str | None, bool], Pages] = {}

    def pages(self, form: Format, *, steps: bool = False) -> Pages:
        options = with_format_theme(self.scaled.options, form, steps=steps)
        if (key := (options.theme, form.full_size)) not in self._drawn:
            scaled = self.scaled if options is self.scaled.options else ScaledBoard(self.scaled.board, options)
            self._drawn[key] = Pages(scaled.full_size() if form.full_size else scaled)
            self.notes += self._drawn[key].notes()
        return self._drawn[key]

    def files(self, path: Path, *, steps: bool) -> Iterator[tuple[Path, bytes]]:
        """A format that holds one page takes a numbered file for each step."""
        form = FORMATS[path.suffix.lower()]
        pages = self.pages(form, steps=steps)
        book, options = Talk(pages) if form.bare else pages, pages.scaled.options
        steps = (steps or form.plays) and not options.question
        if options.page is not None:
            yield path, form.write([book.one(options.page, steps=steps)], options)
        elif form.paged:
            yield path, form.write(book.booklet() if steps else book.sheet(), options)
        elif steps:
            digits = max(2, len(str(len(self.scaled.board.steps))))
            for page in book.steps():
                yield path.with_stem(f"{path.stem}-{page.caption.step:0{digits}}"), form.write([page], options)
        else:
            yield path, form.write(islice(book.sheet(), 1), options)
