import json
import pickle
import sys
from fractions import Fraction

import numpy as np
import pytest
import scipy.io
import scipy.sparse

import ldpc_splice as ls

HAMMING = np.array([[1, 1, 0, 1, 1, 0, 0], [1, 0, 1, 1, 0, 1, 0], [0, 1, 1, 1, 0, 0, 1]])
MASK = ["10111000", "11010100", "11100010", "01110001"]


def same_matrix(a, b):
    return (a.matrix() != b.matrix()).nnz == 0


def test_a_base_is_a_dict_or_a_code(root):
    base = {"rows": 4, "columns": 8, "lift": 64}
    paper = ls.Code.read(root / "configs/fig1.toml", code="PS-H")
    assert (paper.name, paper.m, paper.n, paper.k, paper.sent) == ("PS-H", 1024, 2048, 1046, 2048)
    for given in [{"family": "gcd", **base}, ls.Code("gcd", **base)]:
        assert same_matrix(ls.Code("splice", base=given, order=4, partition={"mask": MASK}), paper)


@pytest.mark.parametrize(
    "convert",
    [
        np.ndarray.tolist,
        np.asfortranarray,
        lambda h: h.astype(bool),
        lambda h: h.astype(">f8"),
        scipy.sparse.csc_array,
        scipy.sparse.lil_matrix,
        scipy.sparse.dia_array,
    ],
)
def test_any_array_gives_its_matrix(convert):
    code = ls.Code.from_matrix(convert(HAMMING), puncture=np.array([0]))
    assert (code.n, code.k, code.sent, list(code.punctured)) == (7, 4, 6, [0])
    assert isinstance(code.matrix(), scipy.sparse.csr_array)
    assert np.array_equal(code.matrix().toarray(), HAMMING)


def test_a_stored_zero_is_no_one_and_a_doubled_one_is_refused():
    h = scipy.sparse.coo_array(([1, 1, 0], ([0, 0, 0], [0, 1, 2])))
    assert ls.Code.from_matrix(h).matrix().toarray().tolist() == [[1, 1, 0]]
    with pytest.raises(ValueError, match=r"entry \(0, 1\) is 2"):
        ls.Code.from_matrix(scipy.sparse.coo_array(([1, 1, 1], ([0, 0, 0], [0, 1, 1]))))


@pytest.mark.parametrize("h", [[[1, -1]], [[1, np.nan]], [[1, 257]], [1, 1], np.ones((0, 3))])
def test_what_is_no_binary_matrix_is_refused(h):
    with pytest.raises(ValueError):
        ls.Code.from_matrix(h)


def test_scipy_reads_our_files_and_we_read_its(tanner):
    h = tanner.matrix()
    tanner.export("ours.npz")
    tanner.export("ours.mat")
    assert (scipy.sparse.load_npz("ours.npz") != h).nnz == 0
    assert (scipy.io.loadmat("ours.mat")["H"] != h).nnz == 0
    scipy.sparse.save_npz("theirs.npz", h)
    scipy.io.savemat("theirs.mat", {"H": h.astype(float)}, do_compression=True)
    np.save("theirs.npy", h.toarray())
    for name in ["theirs.npz", "theirs.mat", "theirs.npy"]:
        assert same_matrix(ls.Code.read(name), tanner)


def test_inspect_gives_the_commands_json(command, tanner):
    source = "tanner:rows=3,columns=5,lift=31,name=tanner"
    expected = json.loads(command("inspect", source, "--cycles", 10, "--json"))
    facts = tanner.inspect(cycles=10)
    assert [facts] == expected
    assert facts["girth"] == 8


def test_a_rate_may_be_a_fraction():
    assert ls.Code("wifi", n=np.int16(648), rate=Fraction(2, 3)).k == 432


def test_bad_keys_get_the_commands_message(command):
    with pytest.raises(ValueError, match="did you mean `sent`|no key") as refusal:
        ls.Code("nr", k=500, snet=1000)
    assert str(refusal.value) in command("inspect", "nr:k=500,snet=1000", status=2)
    with pytest.raises(FileNotFoundError, match="absent.alist"):
        ls.Code.read("absent.alist")
    with pytest.raises(FileNotFoundError, match="absent.toml"):
        ls.Code.read("absent.toml")
    for keys in [{"k": object()}, {"k": b"1"}, {"k": [None]}, {"decoder": {}}]:
        with pytest.raises(TypeError):
            ls.Code("nr", **keys)
    with pytest.raises(TypeError):
        ls.Code(0)


def test_text_stays_text():
    name = 'a"\\ = [1], $x$'
    assert ls.Code.from_matrix(HAMMING, name=name).name == name


def test_a_note_is_a_warning_at_the_callers_line():
    with pytest.warns(ls.Doubt, match="weight 1") as caught:
        ls.Code.from_matrix([[1, 0, 0], [0, 1, 1]])
    assert [warning.filename for warning in caught] == [__file__]


def test_an_absent_package_is_asked_for_by_name(monkeypatch, tanner):
    monkeypatch.setitem(sys.modules, "scipy.sparse", None)
    with pytest.raises(ImportError, match="pip install scipy"):
        tanner.matrix()


@pytest.mark.parametrize(
    ("family", "keys"),
    [
        ("nr", {"k": 100, "sent": 900, "rv": 2}),
        ("dvb-s2", {"n": 16200, "rate": "3/5"}),
        ("ar4ja", {"k": 1024, "rate": "1/2"}),
        ("ccsds-c2", {"k": 7136}),
        ("tanner", {"rows": 3, "columns": 5, "lift": 31, "shorten": [3], "repeat": [7, 7]}),
    ],
)
def test_a_pickled_code_is_the_same_code(family, keys):
    code = ls.Code(family, **keys)
    copy = pickle.loads(pickle.dumps(code))
    messages = np.random.default_rng(1).integers(0, 2, (3, code.k))
    assert np.array_equal(copy.encode(messages), code.encode(messages))
    assert copy.inspect() == code.inspect()
    flags = {"ebn0_db": 0, "max_frames": 2, "modulation": "8psk" if family == "dvb-s2" else None}
    assert ls.run(copy, **flags).csv == ls.run(code, **flags).csv
