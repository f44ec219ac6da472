"""The style properties that decide whether a shape shows and how it ends, from attributes and simple style sheets."""

import re
from collections.abc import Mapping
from xml.etree.ElementTree import Element

_MARKERS = ("marker-start", "marker-end")
INHERITED = ("stroke", "stroke-width", "stroke-opacity", "fill", "fill-opacity", "visibility", *_MARKERS)
_READ = (*INHERITED, "display", "opacity")


class Styles:
    """Selectors are `*`, a tag, a class or an id, which is what drawing programs write."""

    def __init__(self, root: Element) -> None:
        self.rules: dict[str, dict[str, tuple[int, str]]] = {}
        sheet = "".join(style.text or "" for style in root.iter("style"))
        for order, rule in enumerate(re.sub(r"(?s)/\*.*?(?:\*/|\Z)", "", sheet[:1_000_000]).split("}")):
            selectors, _, body = rule.partition("{")
            declared = {name: (order, value) for name, value in _declared(body).items()}
            for selector in selectors.rpartition(";")[2].split(",") if declared and "{" not in body else ():
                self.rules.setdefault(selector.strip(), {}).update(declared)

    def of(self, element: Element) -> dict[str, str]:
        """What the element itself sets."""
        style = {name: _plain(element.attrib[name]) for name in _READ if name in element.attrib}
        if self.rules:
            classes = [f".{name}" for name in element.get("class", "").split(maxsplit=50)]
            tagged = [element.tag + name for name in classes]
            for rank in (["*"], [element.tag], classes, tagged, [f"#{element.get('id')}"]):
                found = [(rule, name) for selector in rank for name, rule in self.rules.get(selector, {}).items()]
                style |= {name: value for (_, value), name in sorted(found)}
        style |= _declared(element.get("style", ""))
        return {name: value for name, value in style.items() if value != "inherit"}


def hidden(style: Mapping[str, str]) -> bool:
    """Whether an element is left out with all that is in it."""
    return style.get("display") == "none" or _nought(style.get("opacity"))


def visible(style: Mapping[str, str]) -> bool:
    return style.get("visibility") not in ("hidden", "collapse")


def stroked(style: Mapping[str, str]) -> bool:
    return _paints(style, "stroke", "none") and not _nought(style.get("stroke-width"))


def filled(style: Mapping[str, str]) -> bool:
    return _paints(style, "fill", "black")


def _paints(style: Mapping[str, str], what: str, default: str) -> bool:
    return style.get(what, default) not in ("none", "transparent") and not _nought(style.get(f"{what}-opacity"))


def _nought(value: str | None) -> bool:
    return bool(value and re.fullmatch(r"(?:0+\.?0*|\.0+)[a-z%]*", value))


def _plain(value: str) -> str:
    """Keywords may be in either case, but the id in a link may not."""
    value = value.partition("!")[0].strip()
    return value[:200] if value.startswith("url(") else value.lower()[:40]


def _declared(text: str) -> dict[str, str]:
    declared: dict[str, str] = {}
    for part in text.split(";", 200):
        name, _, value = part.partition(":")
        if (name := name.strip().lower()) in _READ:
            declared[name] = _plain(value)
        elif name == "marker":
            declared |= dict.fromkeys(_MARKERS, _plain(value))
    return declared
