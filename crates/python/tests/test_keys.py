import numpy as np
import pytest

import ldpc_splice as ls


def test_a_keyword_does_what_its_key_does(tanner):
    decoder, stop = {"clip": 20, "early_stop": False}, {"max_frames": 50}
    channel = {"ebn0_db": 2, "codewords": "random"}
    tables = {"decoder": decoder, "stop": stop, "channel": {**channel, "rate": "design"}}
    keyed = ls.run({**tables, "code": [tanner]})
    assert ls.run(tanner, **decoder, **stop, **channel, rate_basis="design").csv == keyed.csv
    assert keyed.rows[0]["decoder"].endswith("clip=20 early_stop=false")


def test_a_refusal_spells_the_keyword(tanner):
    with pytest.raises(ValueError, match="`early_stop=` needs true or false"):
        ls.Decoder(tanner, early_stop="no")
    with pytest.raises(ValueError, match="`rate_basis=` cannot be `desing`"):
        ls.run(tanner, ebn0_db=1, rate_basis="desing")
    with pytest.raises(ValueError, match="`max_frames=` needs a number of at most"):
        ls.run(tanner, ebn0_db=1, max_frames=10**50)
    with pytest.raises(ValueError, match="unknown key `max_frames`"):
        ls.deep(tanner, ebn0_db=1, max_frames=5)


def test_code_takes_a_list_of_patterns(tanner):
    codes = [ls.Code(tanner, name=name) for name in ["A1", "A2", "B", "C"]]
    rows = ls.run(codes, code=["C", "A*"], ebn0_db=1, max_frames=1).rows
    assert [row["code"] for row in rows] == ["A1", "A2", "C"]


def test_decode_warns_of_one_sign_and_of_infinity(tanner):
    decoder, llrs = ls.Decoder(tanner), np.full((2, tanner.sent), 2.0)
    with pytest.warns(ls.Doubt, match="no LLR in 2 frames is negative"):
        decoder.decode(llrs)
    llrs[1, :2] = -1e300, np.inf
    with pytest.warns(ls.Doubt, match="frame 2 is the first with an infinite LLR"):
        decoder.decode(llrs)
