"""Whose a file is, from the way that Canvas and Moodle name their downloads."""

import re
from collections.abc import Sequence
from pathlib import PurePosixPath
from typing import NamedTuple

# The number is a participant's or a group's. Those who are in no group hand in as one that has none.
_MOODLE = re.compile(r"(.+?)(?:_(\d+))?_assignsubmission_")
# A quiz runs the user's number on to their name, and the numbers after it are the question's and the file's.
_CANVAS_QUIZ = re.compile(r"([-\w]*?)(\d+)_question_\d+_\d+_")
_CANVAS = re.compile(r"(.+?)_(?:LATE_|late_)?(\d+)_(?:(\d+)_.|(?:text|link)\.html$)")
_ANONYMOUS = re.compile(r"(?:LATE_)?(anon)_([A-Za-z0-9]{5})_(?:\d+_.|(?:text|link)\.html$)")
# Cameras and scanners also put two numbers between underscores: a year and a month, or a date and a time.
_DATED = re.compile(r"20\d\d_\d\d?_|20\d\d[01]\d[0-3]\d_[0-2]\d[0-5]\d(?:[0-5]\d)?_|0")


class Sender(NamedTuple):
    """Without a system, the name is the file's stem. The folder is the one that holds the file, if that says whose."""

    name: str
    id: str = ""
    system: str = ""
    folder: str = ""
    # Whether a person said whose it is.
    stated: bool = False

    @property
    def is_certain(self) -> bool:
        return self.stated or bool(self.system)


def sender(names: Sequence[str], own: str, folder: str) -> Sender:
    """Of the names of a file and of what holds it, the first that a system made decides."""
    for name in names:
        if found := _MOODLE.match(name):
            return Sender(found[1].strip(), found[2] or "", "moodle", folder)
        if found := _CANVAS_QUIZ.match(name):
            return Sender(found[1].replace("_", " ").strip(), found[2], "canvas", folder)
        if found := _ANONYMOUS.match(name):
            return Sender(found[1], found[2], "canvas", folder)
        found = _CANVAS.match(name)
        if not found or found[1] != found[1].lower() or _DATED.match(name, found.start(2)):
            continue
        # A teacher's "me_201_2024_week3" holds a whole class. Canvas numbers its files with more digits.
        if name == own or len(found[3] or "") > 4:
            return Sender(found[1], found[2], "canvas", folder)
    return Sender(PurePosixPath(own).stem, folder=folder)
