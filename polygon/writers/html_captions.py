"""A caption as HTML."""

from collections.abc import Iterator

from polygon.sheet.display import Caption
from polygon.sheet.text.rich import Atom, Rich
from polygon.writers.svg import escaped


def _atom(atom: Atom) -> str:
    text = escaped(atom.text)
    text = f"<i>{text}</i>" if "italic" in atom.style else text
    scripts = "".join(
        f"<{tag}>{escaped(own) if own.isdecimal() else f'<i>{escaped(own)}</i>'}</{tag}>"
        for tag, own in (("sup", atom.sup), ("sub", atom.sub))
        if own
    )
    text += f'<span class="stacked">{scripts}</span>' if atom.sub and atom.sup else scripts
    return f"<b>{text}</b>" if "bold" in atom.style else text


def inline(rich: Rich) -> str:
    return "".join(map(_atom, rich))


def blocks(caption: Caption) -> Iterator[str]:
    if caption.heading:
        yield f"<h2>{escaped(caption.heading)}</h2>"
    if caption.words:
        yield f"<p>{inline(caption.words)}</p>"
    if caption.lines:
        yield "<ul>" + "".join(f"<li>{inline(line)}</li>" for line in caption.lines) + "</ul>"
    if caption.table:
        header, *body = caption.table
        rows = ["".join(f'<th scope="col">{inline(cell)}</th>' for cell in header)]
        rows += ["".join(f"<td>{inline(cell)}</td>" for cell in row) for row in body]
        yield "<table>" + "".join(f"<tr>{row}</tr>" for row in rows) + "</table>"
