"""The marks made so far, one file a job, so that a stopped run can go on. They can always be made again."""

import json
from collections.abc import Iterable
from pathlib import Path

from polygon.marking.folders import save_into
from polygon.marking.jobs import Form, Outcome, Submission
from polygon.marking.judging.verdicts import Marked

FORMAT = 2
FOLDER = "marks"


class JobCache:
    """Pictures stay on disk, and are only read when they are wanted."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder / FOLDER

    def find(self, job: str) -> Outcome | None:
        try:
            data = json.loads((self.folder / f"{job}.json").read_bytes())
            submissions = [
                Submission(**one | {"marked": Marked.from_json(one["marked"]), "form": Form(one["form"])})
                for one in data["submissions"]
            ]
            whole = all((self.folder / name).is_file() for name in data["pictures"])
            return (
                Outcome(submissions, data["notes"]) if data["format"] == FORMAT and data["lasting"] and whole else None
            )
        except (OSError, ValueError, KeyError, TypeError):
            return None

    def enter(self, job: str, outcome: Outcome) -> Outcome:
        """Store an outcome, and give it back without its pictures."""
        pictures = {f"{job}-{number}.jpg": one.picture for number, one in enumerate(outcome.submissions) if one.picture}
        bare = [one._replace(picture=b"") for one in outcome.submissions]
        rows = [
            {
                "part": one.part,
                "student": one.student,
                "key": one.key,
                "variant": one.variant,
                "marked": one.marked.as_json(),
                "form": one.form,
            }
            for one in bare
        ]
        data = {
            "format": FORMAT,
            "submissions": rows,
            "notes": outcome.notes,
            "lasting": outcome.lasting,
            "pictures": list(pictures),
        }
        save_into(self.folder, [*pictures.items(), (f"{job}.json", json.dumps(data).encode())])
        return outcome._replace(submissions=bare)

    def picture(self, job: str, number: int) -> bytes:
        path = self.folder / f"{job}-{number}.jpg"
        return path.read_bytes() if path.is_file() else b""

    def replace_reports(self, names: Iterable[str]) -> None:
        """Remove the reports of an earlier run that this one has not written, as they may give answers away."""
        record, written = self.folder / "reports.json", sorted(names)
        try:
            stale = set(map(str, json.loads(record.read_bytes()))) - set(written)
        except (OSError, ValueError, TypeError):
            stale = set()
        students = (self.folder.parent / "students").resolve()
        for path in (self.folder.parent / name for name in stale):
            if students in path.resolve().parents:
                path.unlink(missing_ok=True)
                if path.parent.is_dir() and not any(path.parent.iterdir()):
                    path.parent.rmdir()
        save_into(self.folder, [(record.name, json.dumps(written).encode())])
