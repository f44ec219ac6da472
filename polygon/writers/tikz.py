"""TikZ, in millimetres: a figure, or with steps a Beamer frame of overlays. It compiles alone, or can be \\input."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from polygon.kernel.marks import MarkKind
from polygon.sheet.display import Arc, Caption, Dot, Item, Page, Pen, Stroke, Text
from polygon.sheet.marks.base import definition
from polygon.sheet.options import Options
from polygon.sheet.style.palette import WHITE
from polygon.sheet.text.rich import Atom
from polygon.writers.arrows import with_heads
from polygon.writers.latex import tex
from polygon.writers.overlays import overlays
from polygon.writers.svg import number

# Computer Modern is wider than the type that the labels were placed for. This is its scale for a millimetre of that.
_TYPE = 0.92 * 72.27 / 25.4 / 10
_SETTINGS = (
    r"x=1mm, y=1mm, line cap=round, line join=round,",
    r"  every node/.style={anchor=base, inner sep=0, font=\normalfont\fontsize{10}{12}\selectfont}",
)


def _name(text: str) -> str:
    return re.sub(r"[^A-Za-z0-9' ]", "", text).strip().replace(" ", "-")


def _names_colour(item: Item) -> bool:
    return isinstance(item.kind, MarkKind) and definition(item.kind).names_colour


class _Picture:
    """Points are named for their diagram and their letter, and colours for the link that has them."""

    def __init__(self, pages: Sequence[Page]) -> None:
        self.page, self.places, self.colours = pages[0], dict[complex, str](), {"#000000": "black", WHITE: "white"}
        self.coordinates: dict[str, complex] = {}
        self.inks: dict[str, str] = {}
        for item in pages[-1].items:
            for name in map(_name, item.shape.names) if isinstance(item.shape, Dot) else ():
                self.coordinates.setdefault(name := f"{_name(item.group)}-{name}", item.shape.centre)  # type: ignore[union-attr]
                self.places.setdefault(self.coordinates[name], name)
            if _names_colour(item) and item.owner and (pen := getattr(item.shape, "pen", None)):
                self.colour(pen.colour, f"colour-{_name(item.owner)}")

    def colour(self, colour: str, name: str = "") -> str:
        """A tint is written as a share of the colour that it thins."""
        if colour not in self.colours:
            tints = ((own, _share(colour, ink)) for ink, own in {"#000000": "black", **self.inks}.items())
            if not name and (tint := next((f"{own}!{share}" for own, share in tints if share), None)):
                return self.colours.setdefault(colour, tint)
            name = name if name and name not in self.inks.values() else f"colour-{len(self.inks) + 1}"
            self.colours[colour] = self.inks[colour] = name
        return self.colours[colour]

    def at(self, place: complex) -> str:
        name = next((name for own, name in self.places.items() if abs(own - place) < 0.002), None)
        return f"({name or number(place.real, 2) + ',' + number(place.imag, 2)})"

    def paint(self, pen: Pen | None, fill: str | None = None) -> list[str]:
        options = [f"draw={self.colour(pen.colour)}", f"line width={number(pen.width)}mm"] if pen else []
        if pen and pen.dash:
            dashes = (f"{'off' if index % 2 else 'on'} {number(dash)}mm" for index, dash in enumerate(pen.dash))
            options += [f"dash pattern={' '.join(dashes)}", "line cap=butt"]
        return [*options, f"fill={self.colour(fill)}"] if fill else options

    def command(self, item: Item, head: float) -> str:
        match shape := item.shape:
            case Text():
                options = f"text={self.colour(shape.colour)}, scale={number(shape.size * _TYPE, 2)}"
                return rf"\node[{options}] at {self.at(shape.origin + shape.advance / 2)} {{{tex(shape.rich)}}};"
            case Dot(centre, radius, pen, fill, _):
                style, path = self.paint(pen, fill), f"{self.at(centre)} circle[radius={number(radius, 2)}]"
            case Arc(_, radius, start, sweep, pen):
                turn = ":".join(number(one, 2) for one in (math.degrees(start), math.degrees(start + sweep), radius))
                style, path = self.paint(pen), f"{self.at(shape.at(0))} arc ({turn})"
            case Stroke(points, pen, fill):
                style = self.paint(pen, fill)
                if head:
                    style.append(f"arrowhead={number(head, 2)}")
                # An arrow stops just short of its point.
                ends = [own for own in self.places if head and 0.002 < abs(own - points[-1]) < 0.46]
                if ends and abs(((ends[0] - points[0]) / (points[-1] - points[0])).imag) < 1e-4:
                    style, points = (
                        [*style, f"shorten >={number(abs(ends[0] - points[-1]), 2)}mm"],
                        (points[0], ends[0]),
                    )
                corners = list(map(self.at, points))
                if fill:
                    corners.append("cycle")
                path = "\n    -- ".join(" -- ".join(corners[n : n + 6]) for n in range(0, len(corners), 6))
        return rf"\path[{', '.join(style)}] {path};"

    def commands(self, items: Iterable[Item]) -> Iterator[str]:
        """Each is followed by what it draws."""
        for item, head in with_heads(items):
            about = " ".join(filter(None, map(_name, (item.kind, item.owner or ""))))
            command = self.command(item, head)
            yield f"  {command} % {about}" if about else f"  {command}"

    def around(self, body: Sequence[str]) -> list[str]:
        corner = f"({number(self.page.width, 2)},{number(self.page.height, 2)})"
        ground = []
        if self.page.paper != WHITE:
            ground.append(rf"  \fill[{self.colour(self.page.paper)}] (0,0) rectangle {corner};")
        return [
            r"\begin{tikzpicture}[" + "\n".join(_SETTINGS) + "]",
            *(rf"  \definecolor{{{name}}}{{HTML}}{{{ink[1:].upper()}}}" for ink, name in self.inks.items()),
            rf"  \useasboundingbox (0,0) rectangle {corner};",
            *ground,
            *(
                rf"  \coordinate ({name}) at ({number(z.real)},{number(z.imag)});"
                for name, z in self.coordinates.items()
            ),
            *body,
            r"\end{tikzpicture}",
        ]


def _share(colour: str, ink: str) -> int:
    """The percentage of an ink that gives a colour when it is mixed with white, or 0."""
    wanted, full = ([255 - part for part in bytes.fromhex(one[1:])] for one in (colour, ink))
    share = round(100 * max(wanted) / (max(full) or 1))
    return (
        share if share < 100 and all(abs(w - f * share / 100) < 2.5 for w, f in zip(wanted, full, strict=True)) else 0
    )


def _figure(page: Page) -> list[str]:
    picture, body = _Picture([page]), list[str]()
    for group in dict.fromkeys(item.group for item in page.items):
        body += ["", f"  % {_name(group)}", *picture.commands(item for item in page.items if item.group == group)]
    return picture.around(body)


def _said(caption: Caption) -> str:
    words = [
        rf"\structure{{{tex((Atom(caption.heading),))}.}}",
        tex(caption.words),
        r";\quad ".join(map(tex, caption.lines)),
    ]
    text = " ".join(filter(None, words))
    text = rf"\tiny {text}" if len(text) > 900 else text
    if not caption.table:
        return text
    rows = " \\\\\n".join(" & ".join(map(tex, row)) for row in caption.table)
    table = rf"\begin{{tabular}}[t]{{{'l' * len(caption.table[0])}}}" + f"\n{rows}\n" + r"\end{tabular}"
    return rf"\parbox[t]{{.36\linewidth}}{{{text}}}\hfill\polygonfit{{.62\linewidth}}{{.2\paperheight}}{{\tiny{table}}}"


def _frame(pages: Sequence[Page]) -> list[str]:
    picture, body = _Picture(pages), list[str]()
    marks = sorted(overlays(pages), key=lambda one: (one.item.layer, one.runs()))
    for runs, shown in groupby(marks, lambda one: one.runs()):
        when = ",".join(f"{first + 1}-{last + 1}" if last > first else f"{first + 1}" for first, last in runs)
        body += [rf"  \only<{when}>{{", *picture.commands(one.item for one in shown), "  }"]
    title = rf"\polygonshrink{{{tex((Atom(pages[0].title[:150]),))}}}"
    return [
        r"% Sets its third argument as large as fits a width and a height.",
        r"\providecommand\polygonfit[3]{\sbox0{#3}\ifdim\dimexpr(\ht0+\dp0)*\dimexpr#1\relax/\wd0\relax>#2%",
        r"  \resizebox*{!}{#2}{\usebox0}\else\resizebox{#1}{!}{\usebox0}\fi}",
        r"\providecommand\polygonshrink[1]{\sbox0{#1}%",
        r"  \ifdim\wd0>.93\textwidth\resizebox{.93\textwidth}{!}{\usebox0}\else\usebox0\fi}",
        r"\begin{frame}[t]",
        rf"\frametitle{{{title}}}",
        r"\centering\polygonfit{\linewidth}{.6\paperheight}{%",
        "\n".join(picture.around(body)) + "}",
        r"\par\smallskip\begin{minipage}[t][.2\paperheight]{\linewidth}\scriptsize\raggedright",
        *(rf"\only<{index}>{{{_said(page.caption)}}}%" for index, page in enumerate(pages, 1)),
        r"\end{minipage}",
        r"\end{frame}",
    ]


def write(pages: Iterable[Page], options: Options) -> bytes:
    pages = list(pages)
    if len(pages) > 1 and any(page.caption.step for page in pages):
        body = _frame(pages)
        preamble = [r"\documentclass[aspectratio=169]{beamer}", r"\setbeamertemplate{navigation symbols}{}"]
        preamble += [r"\usefonttheme{serif}", r"\setbeamersize{text margin left=5mm, text margin right=5mm}"]
        if options.look.dark:
            preamble += [
                rf"\definecolor{{night}}{{HTML}}{{{pages[0].paper[1:].upper()}}}",
                r"\setbeamercolor{normal text}{fg=white, bg=night}\setbeamercolor{structure}{fg=cyan!40}",
            ]
    else:
        body = "\n\n\\noindent\n".join("\n".join(_figure(page)) for page in pages).splitlines()
        width, height = max(page.width for page in pages) + 2, max(page.height for page in pages) + 2
        paper = f"paperwidth={number(width, 1)}mm, paperheight={number(height, 1)}mm, margin=0.5mm"
        preamble = [
            r"\documentclass{article}",
            rf"\usepackage[{paper}]{{geometry}}",
            r"\pagestyle{empty}\parindent=0pt",
        ]
    lines = [
        r"% Compile this file as it is, or \input it in a document that has the next two lines in its preamble.",
        r"%   \usepackage{tikz}",
        r"%   \usetikzlibrary{arrows.meta}",
        r"\def\polygonend{}%",
        r"\expandafter\ifx\csname @nodocument\endcsname\relax\else",
        *preamble,
        r"\usepackage{tikz}",
        r"\usetikzlibrary{arrows.meta}",
        r"\def\polygonend{\end{document}}",
        r"\begin{document}",
        r"\fi",
        r"\tikzset{arrowhead/.style={-{Triangle[length=#1mm, width=0.38*#1mm]}}}%",
        *body,
    ]
    return ("\n".join(lines) + "%\n\\polygonend\n").encode("ascii")
