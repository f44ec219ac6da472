"""From files, folders and zips to a list of what was handed in. Nothing is unpacked to disk, and nothing is kept."""

import io
import os
import re
import stat
import struct
import unicodedata
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple
from zipfile import ZipFile, ZipInfo

from polygon.errors import PolygonError, SubmissionError, quoted
from polygon.marking import limits
from polygon.marking.folders import decoded
from polygon.marking.readers import archives
from polygon.marking.readers.file_types import signature
from polygon.marking.readers.senders import Sender, sender

_LITTER = re.compile(r"__MACOSX|\._.*|\.DS_Store|Thumbs\.db|desktop\.ini|~\$.*|\.~lock\..*#", re.IGNORECASE)
# A zip with one of these in it is a document, whatever it is called.
_DOCUMENTS = {"geogebra.xml", "[Content_Types].xml", "mimetype"}
_EMPTY_FOLDER = "the folder is empty. Put the work in it, and hand it in again."


@dataclass(frozen=True)
class SubmittedFile:
    """One file, or one thing that should have held files. `members` is its place and checksum in each zip around it."""

    name: str
    source: Path
    sender: Sender
    fault: str = ""
    members: tuple[tuple[int, int], ...] = ()
    # The bytes of one that was uploaded, and is on no disk.
    data: bytes | None = None

    @property
    def folder(self) -> str:
        return self.sender.folder

    def read(self) -> bytes:
        if self.fault:
            raise SubmissionError(self.fault)
        try:
            with self.source.open("rb") if self.data is None else io.BytesIO(self.data) as file:
                data = _member(file, self.members) if self.members else file.read(limits.FILE_BYTES + 1)
        except OSError as error:
            raise SubmissionError(_unreadable(error)) from None
        if fault := archives.size_fault(len(data)):
            raise SubmissionError(fault)
        return data


class _Place(NamedTuple):
    """A path as it was given, and the way down from it through folders and zips."""

    given: Path
    source: Path
    parts: tuple[str, ...] = ()
    members: tuple[tuple[int, int], ...] = ()

    def down(self, *parts: str) -> "_Place":
        return self._replace(parts=self.parts + parts)

    def handed(self, fault: str = "", *, is_folder: bool = False) -> SubmittedFile:
        parts = [_legible(part) for part in self.parts]
        around = [_legible(part) for part in Path(os.path.abspath(self.given)).parts[:-3:-1]]
        folders = parts if is_folder else parts[:-1]
        folder = re.sub(r"(?i)\.zip$", "", folders[-1]) if folders else ""
        who = sender(parts + around, parts[-1] if parts else around[0], folder)
        name = PurePosixPath(_legible(self.given.as_posix())).joinpath(*parts)
        return SubmittedFile(str(name), self.source, who, fault, self.members)

    @property
    def may_be_zip(self) -> bool:
        return self.suffix in (".zip", "")

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.parts[-1] if self.parts else self.given.name).suffix.lower()


@dataclass
class _Allowance:
    """What a zip, with the zips in it, may still hold."""

    files: int
    size: int

    def spend(self, members: list[ZipInfo]) -> None:
        size = sum(member.file_size for member in members if not archives.member_fault(member))
        if len(members) > self.files:
            raise SubmissionError(archives.TOO_MANY)
        if size > self.size:
            raise SubmissionError(f"the zip unpacks to over {limits.ARCHIVE_BYTES / 1e9:g} GB. Split it into several.")
        self.files -= len(members)
        self.size -= size


def gather(paths: Iterable[str | os.PathLike[str]], skip: Path | None = None) -> list[SubmittedFile]:
    """Everything but the operating system's litter, sorted, and with no two names alike. `skip` is not searched."""
    given = [Path(path) for path in paths]
    for path in given:
        if not os.path.exists(path):
            raise PolygonError(f"there is no file or folder {quoted(path)}. Check its spelling.")
    skipped = _real(skip) if skip else None
    if given and all(_real(path) == skipped for path in given):
        raise PolygonError(f"{quoted(given[0])} is also the folder for the results. Choose another for them.")
    seen: set[str | None] = {skipped}
    found: list[SubmittedFile] = []
    # Outer folders go first, as the way down from them says whose a file is.
    for path in sorted(given, key=lambda path: len(Path(_real(path)).parts)):
        if not _LITTER.fullmatch(path.name):
            found += _on_disk(_Place(path, path.absolute()), seen)
    return list(_told_apart(sorted(found, key=lambda one: (one.name.casefold(), one.name, one.members))))


def _on_disk(top: _Place, seen: set[str | None]) -> Iterator[SubmittedFile]:
    waiting = [top]
    while waiting:
        place = waiting.pop()
        path = place.source
        try:
            # An unpacked submission could point at any of the teacher's files. Only a link that is named is followed.
            if place.parts and path.is_symlink():
                yield place.handed("this is a link. Hand in the file or folder itself.")
                continue
            if (real := _real(path)) in seen:
                continue
            seen.add(real)
            status = path.stat()
            if stat.S_ISDIR(status.st_mode):
                names = [name for name in os.listdir(path) if not _LITTER.fullmatch(name)]
                waiting += [place.down(name)._replace(source=path / name) for name in sorted(names)]
                if not names:
                    yield place.handed(_EMPTY_FOLDER, is_folder=True)
            elif not stat.S_ISREG(status.st_mode):
                yield place.handed("this is not an ordinary file. Save the work in one.")
            else:
                with path.open("rb") as file:
                    allowance = _Allowance(limits.ARCHIVE_FILES, limits.ARCHIVE_BYTES)
                    inside = _in_zip(place, file, allowance) if place.may_be_zip else None
                yield from inside or [place.handed(archives.size_fault(status.st_size))]
        except OSError as error:
            yield place.handed(_unreadable(error))


def _in_zip(place: _Place, file: IO[bytes], allowance: _Allowance) -> list[SubmittedFile] | None:
    """None if the file is not an archive after all."""
    head = file.read(1024)
    if not head.startswith(b"PK") and (not head or not place.suffix or signature(head)):
        return None
    try:
        with archives.opened(file) as archive:
            if _DOCUMENTS.intersection(archive.namelist()):
                return None
            if len(place.members) > 1:
                return [place.handed("this is a zip in a zip in a zip. Hand in the files themselves.")]
            return list(_members(place, archive, allowance)) or [place.handed("the zip is empty. Put the work in it.")]
    except SubmissionError as error:
        return [place.handed(str(error))]


def _members(place: _Place, archive: ZipFile, allowance: _Allowance) -> Iterator[SubmittedFile]:
    files: list[tuple[ZipInfo, _Place]] = []
    folders: set[tuple[str, ...]] = set()
    filled: set[tuple[str, ...]] = {()}
    for index, member in enumerate(archive.infolist()):
        name = _spelling(member).replace("\\", "/")
        parts = tuple(part for part in name.split("/") if part not in ("", ".", ".."))[-32:]
        litter = next((depth for depth, part in enumerate(parts) if _LITTER.fullmatch(part)), None)
        if litter is not None:
            parts = parts[:litter]
        if litter is not None or name.endswith("/"):
            folders.add(parts)
        else:
            inner = place.down(*parts or ["unnamed"])._replace(members=(*place.members, (index, member.CRC)))
            files.append((member, inner))
        filled.update(parts[:depth] for depth in range(len(parts)))
        if len(files) > limits.ARCHIVE_FILES or len(folders) > limits.ARCHIVE_FILES:
            raise SubmissionError(archives.TOO_MANY)
    allowance.spend([member for member, _ in files])
    for parts in folders - filled:
        yield place.down(*parts).handed(_EMPTY_FOLDER, is_folder=True)
    for member, inner in files:
        fault, inside = archives.member_fault(member), None
        if inner.may_be_zip and not fault:
            try:
                inside = _in_zip(inner, io.BytesIO(archives.unpack(archive, member)), allowance)
            except SubmissionError as error:
                fault = str(error)
        yield from inside or [inner.handed(fault)]


def _member(file: IO[bytes], members: tuple[tuple[int, int], ...]) -> bytes:
    index, checksum = members[0]
    with archives.opened(file) as archive:
        if [member.CRC for member in archive.infolist()[index : index + 1]] != [checksum]:
            raise SubmissionError("the zip changed while it was being marked. Run the check again.")
        data = archives.unpack(archive, archive.infolist()[index])
    return _member(io.BytesIO(data), members[1:]) if members[1:] else data


def _spelling(member: ZipInfo) -> str:
    """A name that is not flagged as UTF-8 often is, or has its Unicode spelling in an extra field."""
    if member.flag_bits & 0x800:
        return member.filename
    with suppress(UnicodeError):
        raw = member.orig_filename.encode("cp437")
        at = member.extra.find(b"\x01" + struct.pack("<I", zlib.crc32(raw)))
        if at >= 4 and member.extra[at - 4 : at - 2] == b"up":
            raw = member.extra[at + 5 : at + int.from_bytes(member.extra[at - 2 : at], "little")]
        return raw.decode()
    return member.filename


def _told_apart(found: list[SubmittedFile]) -> Iterator[SubmittedFile]:
    taken, copies = {one.name for one in found}, Counter[str]()
    for one in found:
        name, path = one.name, PurePosixPath(one.name)
        copies[one.name] += 1
        while copies[one.name] > 1 and name in taken:
            name = str(path.with_name(f"{path.stem} ({copies[one.name]}){path.suffix}"))
            if name in taken:
                copies[one.name] += 1
        taken.add(name)
        yield replace(one, name=name)


def _legible(name: str) -> str:
    """Composed, as a roster spells it, and with nothing that a terminal would obey or a file could not store."""
    return re.sub("[\x00-\x1f\x7f-\x9f\ud800-\udfff]", "\ufffd", unicodedata.normalize("NFC", decoded(name)))


def _real(path: Path) -> str:
    return os.path.normcase(os.path.realpath(path))


def _unreadable(error: OSError) -> str:
    return f"the file cannot be read: {error.strerror}."
