"""A code: its parity-check matrix, and which of its bits are sent."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _native
from ._keys import HoldsCode, Path, keys, thread_count
from ._listener import Listener
from ._optional import require

if TYPE_CHECKING:
    import scipy.sparse

_KEYS_OF_A_RUN = ("decoder", "channel", "ebn0_db", "esn0_db", "p", "style")


class Code(HoldsCode):
    """A binary LDPC code, from a family and the keys that its `[[code]]` table would have.

    A `base` is a dict or a Code. A Code in place of the family is that code with more keys, such
    as `name` or `puncture`. A code never changes.

    >>> Code("nr", k=500, sent=1000)
    <Code nr: 500 bits in 1000, n = 3328>
    """

    def __init__(self, family: str | Code, /, **table: Any) -> None:
        if "family" in table:
            raise TypeError("the family is given twice")
        for key in _KEYS_OF_A_RUN:
            if key in table:
                raise TypeError(f"`{key}` is no part of a code; give it to `run` or in its dict")
        try:
            with Listener() as listener:
                self._code = _native.Code.build(keys({"family": family, **table}), listener)
        except ValueError as error:
            path = table.get("path")
            if isinstance(path, str | os.PathLike) and not os.path.lexists(path):
                raise FileNotFoundError(str(error)) from None
            raise

    @classmethod
    def _of(cls, native: _native.Code) -> Code:
        code = cls.__new__(cls)
        code._code = native
        return code

    @classmethod
    def from_matrix(
        cls, h: ArrayLike | scipy.sparse.sparray | scipy.sparse.spmatrix, **table: Any
    ) -> Code:
        """The code of a NumPy or SciPy matrix of zeros and ones.

        It takes the keys `name`, `puncture`, `shorten` and `repeat`.
        """
        with Listener() as listener:
            plain = cls._of(_native.Code.of_ones(*_arrays.ones(h), listener))
        return cls(plain, **table)

    @classmethod
    def read(cls, path: Path, *, code: str | None = None, **table: Any) -> Code:
        """The code of a matrix file, with the keys of the family `file`, such as `lift`.

        Of an experiment file (.toml) it is the only code, or the one that `code` names.
        """
        stem, extension = os.path.splitext(os.path.basename(path))
        if code is None and extension.lower() != ".toml":
            return cls("file", **{"path": path, "name": stem.strip()[:100] or None, **table})
        with Listener() as listener:
            found = cls._of(_native.Code.load(os.fspath(path), code, listener))
        return cls(found, **table) if table else found

    @property
    def name(self) -> str:
        """The name in results and pictures."""
        return self._code.name()

    @property
    def m(self) -> int:
        """The rows of H, redundant ones included."""
        return self._code.sizes()[0]

    @property
    def n(self) -> int:
        """The columns of H."""
        return self._code.sizes()[1]

    @property
    def k(self) -> int:
        """The bits of a message."""
        return self._code.sizes()[2]

    @property
    def sent(self) -> int:
        """The bits that a frame sends."""
        return self._code.sizes()[3]

    @property
    def rate(self) -> float:
        """k over the bits sent."""
        return self.k / self.sent

    @property
    def order(self) -> NDArray[np.intp]:
        """The column of each bit that is sent."""
        return np.array(self._code.order(), np.intp)

    @property
    def information_set(self) -> NDArray[np.intp]:
        """The column of each bit of the message."""
        return np.array(self._code.information_set(), np.intp)

    @property
    def punctured(self) -> NDArray[np.intp]:
        """The columns that are unknown to the receiver."""
        return np.array(self._code.punctured(), np.intp)

    @property
    def shortened(self) -> NDArray[np.intp]:
        """The columns that are always 0, and not sent."""
        return np.array(self._code.shortened(), np.intp)

    def matrix(self) -> scipy.sparse.csr_array[np.int32, tuple[int, int]]:
        """H, as a SciPy CSR array."""
        require("scipy.sparse", "Code.matrix")
        from scipy.sparse import csr_array

        columns, starts = self._code.compressed_rows()
        # In 8 bits, a product such as H.T @ H would overflow unseen.
        h = csr_array((np.ones(len(columns), np.int32), columns, starts), shape=(self.m, self.n))
        h.sort_indices()
        return h

    def inspect(self, *, threads: int | None = None, **flags: Any) -> dict[str, Any]:
        """The facts and analyses that `inspect --json` gives.

        The flags are `cycles=LENGTH`; `distance`, `threshold` and `trapping_sets`, each `True`;
        `seed` and `budget`; and for the trapping sets `rule` and the decoder's other flags.
        """
        with Listener() as listener:
            return self._code.inspect(keys(flags), thread_count(threads), listener)

    def export(self, path: Path) -> None:
        """Write H to an .alist, .qc, .mtx, .mat or .npz file."""
        with Listener() as listener:
            self._code.export(os.fspath(path), listener)

    def encode(self, messages: ArrayLike, *, threads: int | None = None) -> NDArray[np.uint8]:
        """The bits sent for each message: the shape (..., k) gives (..., sent)."""
        array = _arrays.frames(messages, "messages", self.k, f"the k = {self.k} bits of a message")
        with Listener() as listener:
            sent = self._code.encode(_arrays.flat_bits(array), thread_count(threads), listener)
        return sent.reshape(*array.shape[:-1], self.sent)

    def __repr__(self) -> str:
        return f"<Code {self.name}: {self.k} bits in {self.sent}, n = {self.n}>"

    def __getstate__(self) -> tuple[Any, ...]:
        return self._code.state()

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        # An older pickle has four parts: no checks of the encoder's own, and no fill.
        state = (*state, ([], []))[:5]
        self._code = _native.Code.restore(state, Listener(progress=False))
