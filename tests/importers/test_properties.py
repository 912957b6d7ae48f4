"""What we write reads back equal, and damaged input never gives a traceback."""

import json
import random
import shutil
from fractions import Fraction
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cactoll import (
    InputError,
    Instance,
    read_certificate,
    read_instance,
    read_prices,
    write_instance,
    write_result,
)
from cactoll.documents.output import RESULT_SUFFIXES
from cactoll.model.instance import Buyer
from tests.formats.samples import BUYERS, EDGES, INSTANCE, PAIRS, result_with
from tests.importers.test_gtfs import EXAMPLE

SAVED = Path(__file__).parent.parent / "formats" / "saved"
AWKWARD = ["u", "v", "price", "Total", "# a", "'=a", "=a", "é", "e\u0301", "1", "", " ", "sep=;"]

names = (
    st.sampled_from(AWKWARD)
    | st.text("=+-@'\"\\,;|#% \t\r\n<&a1", max_size=4)
    | st.text(max_size=5)
)
amounts = (
    st.fractions(0, 10**6, max_denominator=50)
    | st.integers(0, 10**6).map(lambda n: Fraction(n, 1000))
    | st.integers(-400, 400).map(lambda n: Fraction(10) ** n)
)


@st.composite
def instances(draw):
    labels = draw(st.lists(names, min_size=2, max_size=6, unique=True))
    vertices = st.integers(0, len(labels) - 1)
    pairs = [(u, v) for u in range(len(labels)) for v in range(len(labels)) if u != v]
    edges = draw(st.lists(st.sampled_from(pairs), unique_by=frozenset))
    buyers = draw(st.lists(st.builds(Buyer, vertices, vertices, amounts, amounts), max_size=3))
    return Instance(tuple(labels), tuple(edges), tuple(buyers))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("files")


@settings(max_examples=3 * settings().max_examples)
@given(instance=instances(), data=st.data())
def test_instances_and_results_read_back_equal(folder, instance, data):
    write_instance(instance, folder / "i.json")
    assert read_instance(folder / "i.json") == instance
    result = result_with(instance, [data.draw(amounts) for _ in instance.edges])
    decimal = data.draw(st.sampled_from([None, "comma"]))
    for suffix in RESULT_SUFFIXES:
        write_result(result, folder / f"r{suffix}")
        assert read_prices(folder / f"r{suffix}", instance, decimal=decimal) == result.prices


SCRAPS = [
    *(bytes([byte]) for byte in b"\0\xff\xe9\"',;\t\r\n []{}<>&#-=.:/\\0"),
    *(b"null", b"[]", b"{}", b'""', b"1e999", b"NaN", b"Total", b"u,v\n", b"&x;", b"\\ud800"),
]


def damaged(data, rng):
    for _ in range(rng.choice((1, 1, 2, 5))):
        start = rng.randint(0, len(data))
        end = start + rng.choice((0, 1, 1, 3, 10, 40, len(data)))
        source = rng.randint(0, len(data))
        patch = rng.choice((b"", rng.choice(SCRAPS), data[source : source + rng.randint(1, 30)]))
        data = data[:start] + patch + data[end:]
    return data


READERS = {
    "e.csv": read_instance,
    "e.txt": read_instance,
    "b.csv": lambda path: read_instance("e.csv", path),
    "b.xlsx": lambda path: read_instance("e.csv", path),
    "m.csv": lambda path: read_instance("e.csv", budgets=path, counts=path),
    "i.json": read_instance,
    "g.gml": read_instance,
    "g.graphml": read_instance,
    "g.json": read_instance,
    "c.cyjs": read_instance,
    "roads.json": read_instance,
    "roads.csv": read_instance,
    "feed.zip": lambda path: read_instance(path, counts=EXAMPLE / "ridership.csv"),
    "r.csv": lambda path: read_prices(path, INSTANCE),
    "r.json": lambda path: read_prices(path, INSTANCE),
    "r.graphml": lambda path: read_prices(path, INSTANCE),
    "c.json": read_certificate,
}


@pytest.mark.parametrize("rounds", [60, pytest.param(1500, marks=pytest.mark.deep)])
@pytest.mark.parametrize("name", READERS)
def test_damaged_input_is_read_or_refused_in_printable_words(save, name, rounds):
    save("e.csv", EDGES)
    save("e.txt", "# stops\nNA 007 1\n007 Zürich 2\n")
    save("b.csv", f"Title\n{BUYERS}Total,,1,2\n")
    save("b.xlsx", {"S": [row.split(",") for row in BUYERS.split()]})
    save("m.csv", 'Title\n,NA,007,Out\nNA,-,"1,200",1200\n007,3.5,,3.5\nIn,3.5,1200,\n')
    save("g.json", '{"nodes": [{"id": 0}, {"name": "b"}], "links": [{"source": 0, "target": 1}]}')
    save("c.json", (SAVED / "paper_certificate_1.json").read_bytes())
    save("c.cyjs", json.dumps(nx.cytoscape_data(nx.Graph(PAIRS))))
    save("roads.json", (SAVED / "instance_2.json").read_bytes())
    save("roads.csv", "u,v,one_way,fixed_cost,max_price\nA,B,yes,2.5,4\nA,B,,9,0\n")
    shutil.make_archive("feed", "zip", EXAMPLE / "feed")
    nx.write_gml(nx.Graph(PAIRS), "g.gml")
    nx.write_graphml(nx.Graph(PAIRS), "g.graphml")
    write_instance(INSTANCE, "i.json")
    for suffix in RESULT_SUFFIXES:
        write_result(result_with(INSTANCE, ["1.5", "7/3"]), f"r{suffix}")
    READERS[name](name)

    rng, whole, refusals = random.Random(name), Path(name).read_bytes(), []
    for _ in range(rounds):
        try:
            READERS[name](save(f"damaged-{name}", damaged(whole, rng)))
        except InputError as error:
            refusals.append(str(error))
    assert refusals
    assert [text for text in refusals if not text.isprintable() or "damaged-" not in text] == []
