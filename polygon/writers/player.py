"""HTML: one file, with nothing to fetch, that plays its pages. Without scripts it shows the last, and all the words."""

import base64
import hashlib
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from polygon.sheet.display import CONSTRUCTION, Arc, Dot, Page, bounds
from polygon.sheet.options import Options
from polygon.writers import html_captions
from polygon.writers.animation import cues
from polygon.writers.overlays import overlays
from polygon.writers.svg import ROUND, Markup, escaped, number

WEB = Path(__file__).with_name("web")
_ICONS = {
    "back": ("Previous step", "M15 5l-7 7 7 7"),
    "play": ("Play", "M8 5v14l11-7z"),
    "next": ("Next step", "M9 5l7 7-7 7"),
    "zoom": ("Zoom to this step's diagram", "M10.5 4a6.5 6.5 0 100 13 6.5 6.5 0 000-13zM15.5 15.5L20 20"),
    "full": ("Full screen", "M4 9V4h5M20 9V4h-5M4 15v5h5M20 15v5h-5"),
}


def _button(name: str) -> str:
    label, path = _ICONS[name]
    icon = f'<svg viewBox="0 0 24 24" aria-hidden="true"><path d="{path}"/></svg>'
    return f'<button type="button" data-do="{name}" aria-label="{label}" title="{label}">{icon}</button>'


def _anchor(page: Page, index: int) -> str:
    caption = page.caption
    if caption.step or caption.seconds:
        return f"step-{caption.step}" if caption.step else f"position-{index + 1}"
    return "end" if index else "start"


def _marks(pages: Sequence[Page], markup: Markup) -> Iterator[str]:
    timed = [cues(page)[0] for page in pages]
    for overlay in overlays(pages):
        shape = overlay.item.shape
        attributes = f' data-on="{" ".join(f"{first} {last}" for first, last in overlay.runs())}"'
        if len(pages) - 1 not in overlay.places:
            attributes += ' display="none"'
        for page, index in overlay.places.items():
            if cue := timed[page].get(index):
                attributes += f' data-cue="{page} {number(cue.start)} {number(cue.end)} {cue.grows:d}"'
                swung = cue.grows and isinstance(shape, Arc | Dot) and overlay.item.kind == CONSTRUCTION
                attributes += f' data-centre="{markup.xy(shape.centre)}"' if swung else ""  # type: ignore[union-attr]
                break
        yield markup.element(shape, attributes)


def _sections(pages: Sequence[Page]) -> Iterator[str]:
    """Each has its page's seconds, and the box of the diagram that it is about."""
    drawn = [item for item in pages[-1].items if item.group]
    groups = dict.fromkeys(item.group.removesuffix(" caption") for item in drawn)
    boxes = {name: bounds([i for i in drawn if i.group.removesuffix(" caption") == name]).grown(4) for name in groups}
    for index, page in enumerate(pages):
        attributes = f'id="{_anchor(page, index)}" data-seconds="{number(page.caption.seconds or cues(page)[1])}"'
        if box := boxes.get(page.caption.diagram):
            attributes += (
                f' data-box="{" ".join(map(number, (box.left, page.height - box.top, box.width, box.height)))}"'
            )
        yield f"<section {attributes}>{''.join(html_captions.blocks(page.caption))}</section>"


def player(pages: Sequence[Page], options: Options) -> str:
    """The element that `Player` in player.js brings to life. Its pages are all of one size."""
    page, film = pages[0], bool(pages[0].caption.seconds)
    markup = Markup(page.height, live_text=options.live_text)
    marks, view = "\n".join(_marks(pages, markup)), f"0 0 {number(page.width)} {number(page.height)}"
    described = escaped(f"{page.title}: the drawing. The words beside it describe each step.")
    links = "".join(
        f'<li><a href="#{_anchor(one, index)}">{one.caption.step or escaped(one.caption.heading)}</a></li>'
        for index, one in enumerate(pages)
    )
    scrubber = (
        f'<input type="range" min="0" max="{len(pages) - 1}" value="0" aria-label="{"Position" if film else "Step"}">'
    )
    buttons = [
        *map(_button, ("back", "play", "next")),
        scrubber,
        *map(_button, ("full",) if film else ("zoom", "full")),
    ]
    wanted = {"player": True, "dark": options.look.dark, "film": film, "wide": page.width > 2.1 * page.height}
    classes = " ".join(name for name, applies in wanted.items() if applies)
    return "\n".join(
        [
            f'<div class="{classes}">',
            f'<div class="stage"><svg viewBox="{view}" role="img" aria-label="{described}" {ROUND}>',
            f'{markup.definitions()}<g class="marks" aria-hidden="true">\n{marks}\n</g></svg></div>',
            '<div class="side"><div class="words" aria-live="polite" aria-atomic="true">',
            *_sections(pages),
            "</div>" + ("" if film else f'<nav aria-label="Steps"><ol>{links}</ol></nav>') + "</div>",
            f'<div class="controls">{"".join(buttons)}</div></div>',
        ]
    )


def write(pages: Iterable[Page], options: Options) -> bytes:
    pages = list(pages)
    script = (WEB / "player.js").read_text(
        "utf-8"
    ) + "\nnew Player(document.querySelector('.player'), { alone: true });\n"
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = f"default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    title = escaped(pages[0].title or "Construction")
    return f"""<!doctype html>
<html lang="en" class="{"talk dark" if options.look.dark else "talk"}">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>
{(WEB / "player.css").read_text("utf-8")}</style>
<main>
<h1 dir="auto">{title}</h1>
{player(pages, options)}
</main>
<script type="module">{script}</script>
</html>
""".encode()
