"""What a student typed into Canvas's or Moodle's text box, which their downloads save as a web page."""

import re
from html.parser import HTMLParser

from polygon.errors import SubmissionError
from polygon.marking import limits
from polygon.marking.readers.markup import decode

_BLOCKS = {"p", "div", "br", "li", "tr", "pre", "blockquote", "table", "h1", "h2", "h3", "h4", "h5", "h6"}
_UNSHOWN = {"title", "script", "style"}
# What is written in these is set as a subscript or a power, and in a table's cell.
_LEADS = {"sub": "_", "sup": "^", "td": "\t", "th": "\t"}
_LOOKS_LIKE_WORK = re.compile(r"[=≈]|\d\s*(?:[cm]?m|ft|in|rad|rpm|deg|k?N|kg)\b|\d\s*°|\d[.,]\d|https?:", re.IGNORECASE)


class _Paragraphs(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.pieces: list[str] = []
        self.title = ""
        self.points_elsewhere = False
        self._within = ""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.pieces.append("\n" if tag in _BLOCKS else _LEADS.get(tag, ""))
        if tag in _UNSHOWN or tag == "pre":
            self._within = tag
        if tag in ("img", "svg", "a", "iframe", "object", "embed"):
            self.points_elsewhere = True

    def handle_endtag(self, tag: str) -> None:
        if tag in _BLOCKS:
            self.pieces.append("\n")
        if tag == self._within:
            self._within = ""

    def handle_data(self, data: str) -> None:
        if self._within == "title":
            self.title += data
        elif self._within not in _UNSHOWN:
            self.pieces.append(data if self._within == "pre" else re.sub(r"\s+", " ", data))


def read_online_text(data: bytes) -> str:
    """A line for each paragraph, without the heading that Canvas adds, which repeats the page's title."""
    if len(data) > limits.TEXT_BYTES:
        raise SubmissionError(f"the text is over {limits.TEXT_BYTES // 10**6} MB. Hand in only the answers.")
    parser = _Paragraphs()
    try:
        parser.feed(decode(data))
        parser.close()
    except AssertionError:
        raise SubmissionError("the web page is damaged. Hand in the answers as plain text.") from None
    lines = [line.removeprefix("\t").strip(" ") for line in "".join(parser.pieces).splitlines()]
    text = "\n".join(line for line in lines if line.strip() and line != " ".join(parser.title.split()))
    if parser.points_elsewhere and is_covering_note(text):
        raise SubmissionError("the text points to a picture or a link, which is not part of it. Look at it online.")
    return text


def is_covering_note(text: str) -> bool:
    """Whether some words have nothing in them that could be an answer."""
    return not _LOOKS_LIKE_WORK.search(text)
