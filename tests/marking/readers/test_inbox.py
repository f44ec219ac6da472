import io
import os
import pickle
import struct
import warnings
import zipfile
import zlib
from pathlib import Path

import pytest

from polygon.errors import PolygonError, SubmissionError
from polygon.marking import limits
from polygon.marking.readers.file_types import kind
from polygon.marking.readers.inbox import gather

JPEG = b"\xff\xd8\xff\xe0 photo"


def zipped(members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(file := io.BytesIO(), "w", method) as archive, warnings.catch_warnings(action="ignore"):
        for name, data in members.items() if isinstance(members, dict) else members:
            archive.writestr(name, data)
    return file.getvalue()


def patched(data, offset, form, value):
    """Change a field in the first entry of a zip's list of members."""
    data = bytearray(data)
    struct.pack_into(form, data, data.index(b"PK\1\2") + offset, value)
    return bytes(data)


@pytest.fixture
def put(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def put(name, data=JPEG):
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(data)
        return name

    return put


def test_folders_and_zips_are_searched_in_order_and_left_as_they_were(put, tmp_path):
    put("class/student-07/page.jpg", b"one")
    put("class/B.zip", zipped({"x/two.png": b"two", "student-09.zip": zipped({"three.pdf": b"three"})}))
    put("class/a.svg", b"four")
    put("class/marked/student-07.pdf")
    before = {path: path.is_file() and path.read_bytes() for path in tmp_path.rglob("*")}
    found = pickle.loads(pickle.dumps(gather(["class"], Path("class/marked"))))
    assert [(one.name, one.sender.name, one.folder, one.read()) for one in found] == [
        ("class/a.svg", "a", "", b"four"),
        ("class/B.zip/student-09.zip/three.pdf", "three", "student-09", b"three"),
        ("class/B.zip/x/two.png", "two", "x", b"two"),
        ("class/student-07/page.jpg", "page", "student-07", b"one"),
    ]
    assert found[1].source == tmp_path / "class/B.zip"
    assert {path: path.is_file() and path.read_bytes() for path in tmp_path.rglob("*")} == before


@pytest.mark.parametrize(
    ("member", "expected"),
    [
        ("onestudent_12345_67890_page_1_2_a.jpg", ("onestudent", "12345", "canvas")),
        ("onestudent_LATE_12345_67890_page.jpg", ("onestudent", "12345", "canvas")),
        ("onestudent_12345_text.html", ("onestudent", "12345", "canvas")),
        ("LATE_anon_aB3x9_67890_page.jpg", ("anon", "aB3x9", "canvas")),
        ("Student One_123456_assignsubmission_file_/scan_11_22_a.jpg", ("Student One", "123456", "moodle")),
        ("week 3/Student One_123456_assignsubmission_file/a/b.jpg", ("Student One", "123456", "moodle")),
        ("Student One_123456_assignsubmission_file_page.jpg", ("Student One", "123456", "moodle")),
        ("Student One_123456_assignsubmission_onlinetext_/onlinetext.html", ("Student One", "123456", "moodle")),
        ("IMG_1234_5678_1.jpg", ("IMG_1234_5678_1", "", "")),
        ("scan_20240115_093000_1.jpg", ("scan_20240115_093000_1", "", "")),
        ("me_201_2024_week3/student-07.jpg", ("student-07", "", "")),
        ("scan_2024_10_15.jpg", ("scan_2024_10_15", "", "")),
    ],
)
def test_the_sender_comes_from_the_name_that_the_system_gave(put, member, expected):
    (in_zip,) = gather([put("class.zip", zipped({member: JPEG}))])
    put(f"class/{member}")
    assert in_zip.sender[:3] == gather(["class"])[0].sender[:3] == expected


def test_a_students_own_zip_or_folder_still_says_whose_it_is(put):
    (one,) = gather([put("class.zip", zipped({"onestudent_12_34567_work.zip": zipped({"page.jpg": JPEG})}))])
    (two,) = gather([put("Student Two_56_assignsubmission_file/page.jpg")])
    assert (one.sender.id, two.sender.id) == ("12", "56")


def test_only_litter_is_skipped(put):
    names = ["__MACOSX/a/._b.jpg", "._b.jpg", ".DS_Store", "Thumbs.db", "Desktop.ini", "~$a.xlsx", ".hidden", "a.exe"]
    for name in names:
        put(f"class/{name}")
    put("class.zip", zipped(dict.fromkeys(names, JPEG)))
    assert [one.name.partition("/")[2] for one in gather(["class", "class.zip"])] == [".hidden", "a.exe"] * 2


def test_documents_and_misnamed_photos_are_not_archives(put):
    put("class/a.docx", zipped({"word/document.xml": "x"}))
    put("class/b.ggb.zip", zipped({"geogebra.xml": "x"}))
    put("class/c.zip", JPEG)
    put("class/d", zipped({"e.jpg": JPEG}))
    found = [(one.name[6:], one.fault) for one in gather(["class"])]
    assert found == [("a.docx", ""), ("b.ggb.zip", ""), ("c.zip", ""), ("d/e.jpg", "")]


ONE = zipped({"a.jpg": JPEG})


@pytest.mark.parametrize(
    ("data", "name", "cause"),
    [
        (b"", "", "empty"),
        (b"words", "", "damaged"),
        (ONE[:-30], "", "damaged"),
        (zipped({}), "", "zip is empty"),
        (zipped({".DS_Store": "x"}), "", "zip is empty"),
        (zipped({"a.jpg": ""}), "/a.jpg", "file is empty"),
        (zipped({"a/": "", "a/b/": "", "a/b/Thumbs.db": "x"}), "/a/b", "folder is empty"),
        (patched(ONE, 8, "<H", 1), "/a.jpg", "password"),
        (patched(ONE, 38, "<I", 0o120777 << 16), "/a.jpg", "link"),
        (patched(ONE, 24, "<I", limits.FILE_BYTES + 1), "/a.jpg", "over 200 MB"),
        (zipped({"a.jpg": JPEG}, zipfile.ZIP_BZIP2), "/a.jpg", "unusual"),
        (zipped({"b.zip": zipped({"c.zip": ONE})}), "/b.zip/c.zip", "zip in a zip in a zip"),
        (zipped({f"{n}.jpg": "x" for n in range(5001)}, zipfile.ZIP_STORED), "", "more than 5,000 files"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_is_returned_with_its_fault(put, data, name, cause):
    (one,) = gather([put("class.zip", data)])
    assert one.name == f"class.zip{name}"
    assert cause in one.fault
    with pytest.raises(SubmissionError, match=cause):
        one.read()


def test_one_students_bad_zip_costs_nobody_else(put, monkeypatch):
    monkeypatch.setattr(limits, "ARCHIVE_BYTES", 5000)
    members = {"a.zip": ONE, "b.zip": zipped({"x.jpg": bytes(9000)}), "c.zip": ONE}
    found = gather([put("class.zip", patched(zipped(members), 16, "<I", 0))])
    assert "damaged" in found[0].fault
    assert "unpacks to over" in found[1].fault
    assert found[2].read() == JPEG


def test_a_member_larger_than_it_declares_is_refused(put):
    (one,) = gather([put("class.zip", patched(zipped({"a.jpg": bytes(3_000_000)}), 24, "<I", 10))])
    with pytest.raises(SubmissionError, match="damaged"):
        one.read()


def test_a_file_that_changes_after_gathering_is_refused(put):
    member, plain = gather([put("a.zip", ONE), put("b.jpg")])
    put("a.zip", zipped({"other.jpg": b"other"}))
    os.remove("b.jpg")
    with pytest.raises(SubmissionError, match="changed"):
        member.read()
    with pytest.raises(SubmissionError, match="cannot be read"):
        plain.read()


@pytest.mark.skipif(os.name == "nt", reason="needs links and pipes")
def test_empty_folders_links_and_pipes_on_disk_are_reported(put):
    put("class/student-07/.DS_Store")
    os.symlink("..", "class/loop")
    os.mkfifo("class/pipe.zip")
    loop, pipe, empty = gather(["class"])
    assert "link" in loop.fault
    assert "not an ordinary file" in pipe.fault
    assert (empty.folder, empty.fault[:19]) == ("student-07", "the folder is empty")


def test_a_missing_path_or_the_results_folder_alone_is_an_error(put):
    with pytest.raises(PolygonError, match='no file or folder "absent"'):
        gather([put("class/a.jpg"), "absent"])
    with pytest.raises(PolygonError, match="also the folder for the results"):
        gather(["class"], Path("class"))


def test_a_file_named_twice_appears_once_and_members_of_one_name_both_do(put, tmp_path):
    put("class/s/a.zip", zipped([("b.jpg", b"1"), ("b.jpg", b"2"), ("b (2).jpg", b"3")]))
    found = gather(["class/s/a.zip", "class", tmp_path / "class/s/a.zip"])
    assert {one.name[14:]: one.read() for one in found} == {"b.jpg": b"1", "b (3).jpg": b"2", "b (2).jpg": b"3"}


@pytest.mark.parametrize("raw", ["Étude".encode(), "E\u0301tude".encode(), "Étude".encode("cp437")])
def test_unflagged_member_names_are_spelt_rightly(put, raw):
    stand_in = "x" * len(raw)
    (one,) = gather([put("class.zip", zipped({f"{stand_in}.jpg": JPEG}).replace(stand_in.encode(), raw))])
    assert (one.sender.name, one.read()) == ("Étude", JPEG)


def test_a_unicode_spelling_in_an_extra_field_is_used(put):
    member = zipfile.ZipInfo("_.jpg")
    member.extra = b"up" + struct.pack("<HBI", 11, 1, zlib.crc32(b"_.jpg")) + "ω.jpg".encode()
    assert gather([put("class.zip", zipped([(member, JPEG)]))])[0].name == "class.zip/ω.jpg"


def test_member_names_neither_climb_out_nor_hold_control_characters(put):
    found = gather([put("class.zip", zipped({"../../a.jpg": JPEG, "b\\c\x1b.jpg": JPEG}))])
    assert [one.name for one in found] == ["class.zip/a.jpg", "class.zip/b/c\ufffd.jpg"]


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (JPEG, "picture"),
        (b"\x89PNG\r\n\x1a\n", "picture"),
        (b"\0\0\0\x18ftypheic", "picture"),
        (b"RIFF\n\0\0\0WEBP", "picture"),
        (b"MM\0*", "picture"),
        (b"BM" + bytes(12) + b"\x28\0\0\0", "picture"),
        (b"\n%PDF-1.7", "pdf"),
        (b'<?xml version="1.0"?><!-- <b> --><svg:svg/>', "svg"),
        (b"999\ndxfrw\n  0\r\nSECTION\r\n", "dxf"),
        (zipped({"geogebra.xml": "x"}), "geogebra"),
        (zipped({"xl/workbook.xml": "x"}), "table"),
        (b"BM;v_C\nstudent-07;0,38\n", "table"),
        ("name\tv_C\nstudent-07\t0.38\n".encode("utf-16"), "table"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_contents_decide_the_kind_whatever_the_name(data, expected):
    assert {kind(name, data) for name in ("work.png", "work.csv", "work")} == {expected}


def test_any_plain_text_is_a_table_if_it_is_named_as_one():
    assert kind("answers.TXT", b"v_C = 0.38") == "table"


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("a.jpg", b"", "empty"),
        ("a.jpg", b"not a photo", "ends in .jpg"),
        ("a.csv", bytes(range(256)), "ends in .csv"),
        ("a.dxf", b"AC1032\0\0\0", "DWG"),
        ("a.xml", b"<note><svg/></note>", "cannot be marked"),
        ("a.docx", zipped({"word/a.pdf": "%PDF-1.7"}, zipfile.ZIP_STORED), "cannot be marked"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_any_other_file_is_told_what_is_accepted(name, data, cause):
    with pytest.raises(SubmissionError, match=f"{cause}.*JPEG.*SVG.*XLSX"):
        kind(name, data)
