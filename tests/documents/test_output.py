"""Writing files."""

import csv
import os
import stat
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import networkx as nx
import pytest

from cactoll import InputError, Instance, write_instance, write_result
from cactoll.documents.output import check_result_path, check_writable, write_whole
from tests.formats.samples import INSTANCE, result_with


def test_replacing_keeps_permissions_and_links(save):
    real = Path(save("real.json", "old"))
    real.chmod(0o640)
    Path("link.json").symlink_to(real)
    write_whole("link.json", "new")
    assert Path("link.json").is_symlink()
    assert (real.read_text(), stat.S_IMODE(real.stat().st_mode)) == ("new", 0o640)


def test_a_failed_write_leaves_the_old_file_and_nothing_else(save, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    path = Path(save("r.json", "old"))
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match=r"r\.json: cannot be written: No space"):
        write_whole(path, "new")
    assert (path.read_text(), list(Path().iterdir())) == ("old", [path])


def test_standard_output_is_appended_to_not_replaced(save):
    code = "from cactoll.documents.output import *; print('b'); write_whole('/dev/stdout', 'c')"
    with Path(save("log", "a\n")).open("a") as log:
        subprocess.run([sys.executable, "-c", code], stdout=log, check=True)
    assert Path("log").read_text() == "a\nb\nc"


def test_a_pipe_is_written_to_and_stays_a_pipe(save):
    os.mkfifo("pipe")
    reader = os.open("pipe", os.O_RDONLY | os.O_NONBLOCK)
    write_whole("pipe", b"x")
    assert os.read(reader, 9) == b"x"
    os.close(reader)
    assert Path("pipe").is_fifo()


@pytest.mark.parametrize(
    ("path", "message"),
    [
        ("absent/r.json", 'no folder "absent"'),
        (".", "it is a folder"),
        ("new.json/", "it is a folder"),
        ("r" * 300 + ".json", "too long"),
        ("r.xls", "Use one of .json, .csv"),
        ("r", "Use one of .json, .csv"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_destination_is_refused_in_advance(save, path, message):
    with pytest.raises(InputError, match=message):
        check_result_path(path)


def test_checking_leaves_nothing_behind(save):
    check_writable("c.json")
    check_result_path("R.CSV")
    assert not list(Path().iterdir())


def test_an_instance_is_not_saved_under_another_formats_extension(save):
    with pytest.raises(InputError, match=r"end it in \.json"):
        write_instance(INSTANCE, "i.csv")


def test_no_name_becomes_a_formula(save):
    names = ["=1+1", "-5", "+1", "@SUM(A1)", " =1", "\t=1", "a;=1", "a\n=1", "007"]
    instance = Instance.of([("hub", name) for name in names])
    write_result(result_with(instance, [1] * len(names)), "r.csv")
    lines = Path("r.csv").read_text().splitlines()
    assert lines[1:3] == ["hub,'=1+1,1", "hub,'-5,1"]
    assert lines[-1] == "hub,007,1"
    for separator in ",;\t":
        cells = [cell for row in csv.reader(lines, delimiter=separator) for cell in row]
        assert not [cell for cell in cells if cell.strip().startswith(tuple("=+-@"))]


def test_networkx_reads_our_graphml(save):
    instance = Instance.of([("<b>&", '"Zürich"')])
    write_result(result_with(instance, [Fraction(1, 4)]), "r.graphml")
    graph = nx.read_graphml("r.graphml")
    assert graph.edges["<b>&", '"Zürich"'] == {"price": "0.25", "rounded_price": 0.25}
    assert graph.graph["revenue"] == "1"
