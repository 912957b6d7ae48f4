"""Opening and decoding."""

import gzip
import re
import unicodedata

import pytest

from cactoll import InputError, read_instance
from cactoll.documents import source
from cactoll.documents.limits import MAX_BYTES
from tests.formats.samples import BUYERS, EDGES, INSTANCE, edges_of, said


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_encodings_and_line_ends_change_nothing(save, encoding, line_end):
    edges, buyers = (text.replace("\n", line_end).encode(encoding) for text in (EDGES, BUYERS))
    assert read_instance(save("e.csv", edges), save("b.csv", buyers)) == INSTANCE


def test_assuming_windows_1252_is_announced_with_a_sample(save):
    notices = said(read_instance(save("e.csv", EDGES.encode("cp1252"))))
    assert 'Windows-1252, as in "Zürich"' in notices
    assert "--encoding" in notices


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Москва", "cp1251"), ("Wrocław", "cp1250"), ("東京", "cp932"), ("Zürich", "cp850")],
)
def test_another_code_page_needs_the_option(save, name, encoding):
    path = save("e.csv", f"u,v\nA,{name}\n".encode(encoding))
    with pytest.raises(InputError, match=r"line 2.*--encoding"):
        read_instance(path)
    assert edges_of(read_instance(path, encoding=encoding)) == [("A", name)]


def test_the_option_leaves_a_utf8_file_alone(save):
    edges, buyers = save("e.csv", EDGES), save("b.csv", BUYERS.encode("cp850"))
    assert read_instance(edges, buyers, encoding="cp850") == INSTANCE


def test_utf8_with_one_stray_byte_is_not_garbled(save):
    with pytest.raises(InputError, match="not UTF-8"):
        read_instance(save("e.csv", "Zürich,Gen".encode() + b"\xe8ve\n"))


def test_accents_stored_apart_name_the_same_vertex(save):
    apart = unicodedata.normalize("NFD", BUYERS)
    assert read_instance(save("e.csv", EDGES), save("b.csv", apart)) == INSTANCE
    assert len(read_instance(save("e.csv", "A,Zürich\nZu\u0308rich,B\n")).labels) == 3


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"u,v\nA\0,B" + b"\nC,D" * 9, "line 2: a zero byte"),
        (gzip.compress(b"u,v", mtime=0), "compressed"),
        (b"\xd0\xcf\x11\xe0 and so on", "Save it as plain xlsx"),
        ("u,v".encode("utf-16")[:-1], "not valid utf-16"),
    ],
)
def test_what_is_not_a_table_is_named(save, content, cause):
    with pytest.raises(InputError, match=cause):
        read_instance(save("e.csv", content))


@pytest.mark.parametrize("path", ["absent.csv", "."])
def test_an_unreadable_path_is_named(save, path):
    with pytest.raises(InputError, match=f"^{re.escape(path)}: cannot be read"):
        read_instance(path)


def test_a_file_past_the_size_limit_is_refused_unread(tmp_path):
    with (tmp_path / "huge.json").open("wb") as stream:
        stream.truncate(MAX_BYTES + 1)
    with pytest.raises(InputError, match="at most 512 MiB"):
        read_instance(tmp_path / "huge.json")


def test_an_endless_stream_is_cut_off(monkeypatch):
    monkeypatch.setattr(source, "MAX_BYTES", 2**20)
    with pytest.raises(InputError, match="at most 1 MiB"):
        read_instance("/dev/zero")


@pytest.mark.parametrize(
    "options",
    [
        {"encoding": "klingon"},
        {"encoding": "base64"},
        {"decimal": "dot"},
        {"columns": {"fare": "x"}},
        {"columns": {"budget": 0}},
        {"columns": {"source": ""}},
        {"sheet": {"riders": "x"}},
    ],
)
def test_a_bad_option_is_named(save, options):
    with pytest.raises(InputError, match=f"^--{next(iter(options))}"):
        read_instance(save("e.csv", EDGES), **options)
