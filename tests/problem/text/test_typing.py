"""Files as people type them: names from other keyboards, and slips whose advice must lead to a file that solves."""

import math
import re

import pytest

import polygon
from polygon.problem.text.names import latin, plain_name
from polygon.problem.text.source import catalogue, parse_tables
from polygon.studio import editing
from tests.support.sweeps import quick

PLAIN = """title = "Four-bar"
[fixed]
A = [0, 0]
O4 = [150, 0]
[links]
AB = 40
BC = 150
O4C = 80
[drivers]
AB = { angle = 60, speed = "120 rpm cw" }
[assembly]
C = "above"
"""
BY_HAND = """# Cyrillic А, В and С, a subscript, and full-width digits.
fixed = { А = [0, 0], O₄ = [100, 0] }
links = { АВ = ５０, ВС = "6,6 см", O₄С = 56 }
drivers.АВ = { angle = 60, speed = "10.5 s^-1 ccw" }
assembly.С = "above"
"""


@pytest.fixture
def answers(write):
    return lambda text: polygon.solve(polygon.load(write(text))).answers()


def example(name):
    return catalogue()[name].read_text(encoding="utf-8")


def test_a_file_typed_by_hand(answers):
    assert answers(BY_HAND)["links"]["O4C"]["omega"] == pytest.approx(7.151274568)


@pytest.mark.parametrize(
    "text",
    [
        PLAIN.replace("O4", "O_4"),
        PLAIN.replace("O4", "Ο₄").replace("AB", '"ΑΒ"'),
        PLAIN.translate(str.maketrans("ABCO", "АВСО")),
        PLAIN.replace("[assembly]\nC", "[assembly]\nＣ").replace('"above"', "“above”　＃ 上"),
        PLAIN.replace("[drivers]\nAB = { angle = 60, ", "[drivers.АВ]\nangle = 60\n").replace(" }", ""),
        'title = "Four-bar"\n'
        + PLAIN.partition("\n")[2].translate({code: code + 0xFEE0 for code in range(33, 127)} | {32: 0x3000}),
    ],
)
def test_other_spellings_give_the_plain_answers(answers, text):
    assert answers(text) == answers(PLAIN)


@pytest.mark.parametrize(
    "name", ["balancing-planes", "cam-flat-face", "centres-four-bar", "epicyclic-compound", "klein-engine"]
)
def test_every_subject_takes_other_keyboards(answers, name):
    title, text = 'title = "x"\n', re.sub(r"(?m)^(ask|title) = .*\n", "", example(name))
    wide = text.translate({code: code + 0xFEE0 for code in range(33, 127)})
    cyrillic = re.sub(r"\b[A-G]+\b", lambda names: names[0].translate(str.maketrans("ABCE", "АВСЕ")), text)
    assert answers(title + wide) == answers(title + cyrillic) == answers(title + text)


def test_a_held_gear_may_end_with_a_full_stop(answers):
    text = example("epicyclic-compound")
    assert answers(text.replace('"fixed"', '"fixed."')) == answers(text)


def test_the_users_own_text_stays_as_typed():
    text = 'title = "АВ，５"\nask = ["F_34", "T_2"]\n[rolling.ВЕС]\nfirst = { on = "СР" }\n[marking.weights]\nT_2 = 1\n'
    assert parse_tables(text) == {
        "title": "АВ，５",
        "ask": ["F_34", "T_2"],
        "rolling": {"ВЕС": {"first": {"on": "CP"}}},
        "marking": {"weights": {"T_2": 1}},
    }


def test_names_alone():
    assert [plain_name(text) for text in ("O_2А′", "Ｏ₂", " ВС ", "v_С", "ВЖ")] == ["O2A'", "O2", "BC", "v_С", "ВЖ"]
    assert latin("ω_O₄С") == "ω_O4C"


def test_two_spellings_of_one_name_are_refused(answers):
    with pytest.raises(polygon.PolygonError, match=r'\[fixed\] O4: this is given twice, as "O4" and as "O_4"'):
        answers(PLAIN.replace("[links]", "O_4 = [1, 1]\n[links]"))


def test_the_form_changes_text_from_any_keyboard():
    text = editing.changed(BY_HAND, [(("links", "O4C"), 60), (("drivers", "AB", "angle"), 30), (("fixed", "A", 0), 5)])
    tables = parse_tables(text)
    assert tables["links"] == {"AB": 50, "BC": "6,6 см", "O4C": 60}
    assert (tables["drivers"]["AB"]["angle"], tables["fixed"]["A"]) == (30, [5, 0])
    assert text.startswith(BY_HAND.partition("\n")[0])


def followed(text, message):
    """The text after doing just what the message says."""
    lines, (_, _, advice, *typed) = text.split("\n"), message.split("\n")
    first = int(re.search(r"line (\d+)", message)[1]) - 1
    last = int(span[1]) if (span := re.search(r"lines \d+ to (\d+)", advice)) else first + 1
    if advice.endswith("In place of that line, type:"):
        return "\n".join([*lines[:first], *typed, *lines[last:]])
    moved, lines[first:last] = lines[first:last], [""] * (last - first)
    place = int(re.search(r"on line (\d+)", advice)[1]) - 1
    if advice.startswith("Move"):
        lines[place:place] = moved
    elif "inside the braces" in advice:
        lines[place] = lines[place].replace("{", "{" + typed[0] + ",", 1)
    else:
        lines[place + 1 : place + 1] = typed
    return "\n".join(lines)


def cured(answers, text):
    with pytest.raises(polygon.PolygonError) as error:
        answers(text)
    return answers(followed(text, str(error.value)))


@pytest.mark.parametrize(
    ("good", "slip"),
    [
        ("AB = 40", "AB = 40;"),
        ("AB = 40", "АВ ＝ ４０；"),
        ("AB = 40", "AB = 40,  # crank"),
        ("AB = 40", "AB = 40 ; crank"),
        ("AB = 40", "AB = 40 // crank"),
        ("AB = 40", "AB = 4,0 см;"),
        ("[links]", "[links];"),
        ("AB = 40\nBC = 150", "AB = 40; BC = 150;"),
        ("AB = 40\nBC = 150", "AB = 40 mm, BC = 150"),
        ("AB = 40\nBC = 150", "AB = 40 BC = 150"),
        ("[0, 0]\nO4 = [150, 0]", "[0; 0]; O4 = [150,0; 0]"),
        ("60, speed", "60; speed"),
        ('cw" }', 'cw" },'),
        ("AB = 40", "AB = 10*sqrt(16)"),
        ("AB = 40", "AB = 10√16"),
        ("AB = 40", "AB = (10*sqrt(16))"),
        ("AB = 40", "AB = [10√16]"),
        ("AB = 40", "AB = (60 + 20)/2 mm"),
        ("AB = 40", "AB = 50-10"),
        ("[150, 0]", "[300/2, 5 cos(90)]"),
        ('60, speed = "120 rpm cw"', "(90 - 30), speed = 2*60 rpm cw"),
    ],
)
def test_the_advice_on_a_slip_gives_the_file_that_was_meant(answers, good, slip):
    assert cured(answers, PLAIN.replace(good, slip)) == answers(PLAIN)


def test_a_chain_of_equal_lengths(answers):
    meant = PLAIN.replace("BC = 150", "BC = 150\nAO4 = 150")
    assert cured(answers, PLAIN.replace("BC = 150", "BC = AO4 = 150")) == answers(meant)


@pytest.mark.parametrize(
    ("name", "good", "slip"),
    [
        ("epicyclic-compound", '"?"', "?"),
        ("cam-offset-roller", "{ rise = 120 }, ", "\n{ rise = 360/3 },\n"),
        ("four-bar", '["v_C", "omega_CD", "alpha_CD"]', "[v_C, omega_CD, alpha_CD]"),
    ],
)
def test_the_advice_on_quotes_in_tables_and_lists(answers, name, good, slip):
    assert cured(answers, example(name).replace(good, slip)) == answers(example(name))


def in_its_place(answers, text, slip):
    with pytest.raises(polygon.PolygonError) as error:
        answers(text)
    return answers(text.replace(slip, re.search(r"In its place, type (.*)\.$", str(error.value))[1]))


@pytest.mark.parametrize(
    ("line", "slip", "kilograms"),
    [
        ("P = {{ {} }}", 'weight = "50 kg"', 50),
        ("P = {{ {} }}", 'mass = "490.5 N"', 50),
        ("{}", 'P = "0.981 kN"', 100),
    ],
)
def test_the_advice_on_a_mass_typed_as_a_weight_or_the_reverse(answers, line, slip, kilograms):
    text = 'sliders.P = { through = [0, 0] }\ndrivers.P = { position = 0, speed = "1 m/s", acceleration = "2 m/s^2" }\n'
    text += f"[masses]\n{line.format(slip)}\n"
    assert in_its_place(answers, text, slip)["driving_effort"]["P"] == pytest.approx(2 * kilograms)


def test_the_advice_on_a_pistons_weight(answers):
    text = re.sub(r"(?m)^mass = .*", 'mass = "981 N"', example("engine-forces"))
    found = in_its_place(answers, text, 'mass = "981 N"')
    # 100 kg, by m ω² r (cos θ + cos 2θ / n).
    due = 100 * (250 * math.tau / 60) ** 2 * 0.3 * (0.5 - 0.5 / 4)
    assert found["engine"]["series"]["inertia_force"] == pytest.approx(-due)


@quick(6)
@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("four-bar", 'unit = "cm"'),
        ("four-bar", 'method = "centres"'),
        ("four-bar", "pins.B = 20"),
        ("four-bar-inertia", "gravity = true"),
        ("four-bar", 'ask = ["v_C", "omega_CD", "alpha_CD"]'),
        ("by-coordinates", 'links = [\n"OA", "ABC",\n"DB", "CE"]'),
        ("rolling-wheel", 'title = "Wheel"'),
        ("cam-offset-roller", 'ask = ["v_O"]'),
        ("balancing-planes", 'speed = "100 rpm"'),
        ("epicyclic-compound", 'title = "Train"'),
        ("gear-mesh", 'unit = "cm"'),
        ("freudenstein", 'unit = "cm"'),
    ],
)
@pytest.mark.parametrize("table", ["", "\n[vary]\n", "\n[marking]\n"])
def test_a_key_typed_after_a_table_is_sent_to_the_top(answers, name, line, table):
    text = re.sub(rf"(?m)^{line.split()[0]} = .*\n", "", example(name)) + table
    assert cured(answers, f"{text}{line}\n") == answers(f"{line}\n{text}")


@pytest.mark.parametrize(
    "text",
    [
        PLAIN.replace("[drivers]\n", "drivers."),
        PLAIN.replace("[assembly]\n", "assembly."),
        PLAIN.replace("[assembly]\n", "[assembly]\nassembly."),
        PLAIN.replace("O4C = 80\n", "") + "links.O4C = 80\n",
        PLAIN.replace("angle = 60, ", "") + "drivers.AB.angle = 60\n",
    ],
)
def test_a_dotted_key_is_sent_to_its_own_table(answers, text):
    assert cured(answers, text) == answers(PLAIN)


@pytest.mark.parametrize(
    "text",
    [
        PLAIN + '[vary]\ndrivers.AB.angle = [30, 60]\nunit = { choose = ["mm", "cm"] }\ngravity = [9, 10]\n',
        example("rolling-wheel").replace("tyre", "drivers"),
        example("rolling-wheel")
        .replace("[rolling.tyre]\n", "[rolling]\npins.")
        .replace("second", "pins.second")
        .replace("phase", "pins.phase"),
        '[train]\nmeshes = [["unit", "B"]]\n[train.teeth]\nunit = 20\nB = 40\n[speeds]\nunit = "100 rpm cw"\n',
    ],
)
def test_a_table_that_takes_such_a_key_keeps_it(answers, text):
    assert answers(text)
