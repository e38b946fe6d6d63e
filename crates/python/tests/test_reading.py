import json
import pickle
import warnings
from pathlib import Path

import pytest

import ldpc_splice as ls

FIXTURES = Path(__file__).parents[2] / "report/tests/fixtures"
OTHERS = sorted(path for path in (FIXTURES / "others").iterdir() if path.suffix != ".tex")


@pytest.mark.parametrize("path", OTHERS, ids=lambda path: path.name)
def test_python_reads_what_the_command_reads(command, path):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ls.Note)
        results = pickle.loads(pickle.dumps(ls.Results.read(path)))
    assert results.compare(fer=0.02) == json.loads(command("compare", path, "--fer=.02", "--json"))
    results.plot("ours.svg")
    command("plot", path, "-o", "theirs.svg")
    assert Path("ours.svg").read_text() == Path("theirs.svg").read_text()


def test_a_table_of_counts_has_rows_with_numbers():
    results = ls.Results.read(FIXTURES / "others/counts.txt")
    keys = ["code", "ebn0_db", "frames", "frame_errors", "fer", "ber", "n"]
    assert [results.rows[0][key] for key in keys] == ["counts", 1, 200, 50, 0.25, 0.0586, None]
    assert str(results).splitlines()[2].split() == ["1", "200", "50", "5.86e-2", "2.50e-1"]


def test_notes_and_refusals_are_the_commands():
    with pytest.warns(ls.Note, match="each value of rate"):
        ls.Results.read(FIXTURES / "others/two-rates.csv")
    with pytest.raises(ValueError, match="figure.tex:3: this is a figure for pgfplots"):
        ls.Results.read(FIXTURES / "others/figure.tex")
    with pytest.raises(FileNotFoundError):
        ls.Results.read("none-deep.csv")


def test_estimates_are_read_without_their_causes(root):
    results = ls.Results.read(root / "results/deep/checks-deep.csv")
    assert results.rows[0]["state"] in ("settled", "not settled") and not results.causes


def test_results_that_a_release_pickled_still_load():
    rows, causes = ((FIXTURES / f"v1-{name}.csv").read_bytes() for name in ["deep", "causes"])
    old = ls.Results(((rows, causes, "the table"),), "A title")
    loaded, read = pickle.loads(pickle.dumps(old)), ls.Results.read(FIXTURES / "v1-deep.csv")
    assert loaded.causes and (loaded.rows, loaded.causes) == (read.rows, read.causes)
