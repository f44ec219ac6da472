"""What a notebook shows: a figure with its words. Viewers that drop SVG from HTML have the figure on its own."""

import base64

from polygon.sheet.display import Page
from polygon.writers import html_captions, svg


def bundle(page: Page, text: str) -> dict[str, str]:
    picture = svg.picture(page)
    source = "data:image/svg+xml;base64," + base64.b64encode(picture.encode()).decode()
    image = f'<img src="{source}" alt="{svg.escaped(page.title)}" style="max-width:100%">'
    words = "".join(html_captions.blocks(page.caption)).replace("h2>", "h4>")
    return {"text/html": f"<div>{image}{words}</div>", "image/svg+xml": picture, "text/plain": text}
