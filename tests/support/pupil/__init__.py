"""Simulated photos of pencil polygons, which share no solving or drawing code with the product."""

from tests.support.pupil.homework import ANY, MISTAKES, plain_work, worksheet_work
from tests.support.pupil.mechanisms import HELD_OUT, TUNING, asking_less, problem
from tests.support.pupil.pages import Page, plain_page, worksheet_page
from tests.support.pupil.styles import STYLES, Submission, styled

__all__ = [
    "ANY",
    "HELD_OUT",
    "MISTAKES",
    "STYLES",
    "TUNING",
    "Page",
    "Submission",
    "asking_less",
    "plain_page",
    "plain_work",
    "problem",
    "styled",
    "worksheet_page",
    "worksheet_work",
]
