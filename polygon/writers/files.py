"""Saving files whole or not at all."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TypeAlias

from polygon.errors import OutputError, listed, quoted

Data: TypeAlias = bytes | Iterable[bytes]


def ending_in(paths: Iterable[str | os.PathLike[str]], suffixes: Sequence[str]) -> list[Path]:
    """The paths, if each names one of these formats."""
    targets = [Path(path) for path in paths]
    for path in targets:
        if path.suffix.lower() not in suffixes:
            raise OutputError(f"{quoted(path)} names no format. End it with {listed(suffixes, 'or')}.")
    return targets


def save_all(files: Iterable[tuple[Path, Data]], inputs: Iterable[Path] = ()) -> list[Path]:
    """Write every file beside its place, and only then move them in. None may replace an input."""
    protected = [path for path in inputs if path.exists()]
    drafts: dict[Path, tuple[Path, Path]] = {}
    path = Path()
    try:
        for path, data in files:
            if path.is_dir():
                raise OutputError(f"{path} is a folder. Name a file in it.")
            if path.exists() and any(map(path.samefile, protected)):
                raise OutputError(
                    f"{path} is the problem file or table, and is not to be written over. Choose another name."
                )
            if not path.parent.is_dir():
                raise OutputError(f"{path} cannot be written: there is no folder {path.parent}.")
            target = path.resolve()
            draft = target.with_name(f".polygon-{os.getpid()}-{len(drafts)}.part")
            with drafts.setdefault(target, (draft, path))[0].open("wb") as file:
                file.writelines([data] if isinstance(data, bytes) else data)
        for target, (draft, path) in drafts.items():  # noqa: B007
            draft.replace(target)
    except OSError as error:
        raise OutputError(f"{path} cannot be written: {error.strerror}.") from None
    finally:
        for draft, _ in drafts.values():
            draft.unlink(missing_ok=True)
    return [path for _, path in drafts.values()]
