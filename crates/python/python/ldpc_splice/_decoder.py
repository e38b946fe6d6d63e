"""Decoding what was received over a channel of the user's own."""

import copy
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _native
from ._code import Code
from ._keys import keys, thread_count
from ._listener import Listener


@dataclass(frozen=True, eq=False)
class Decoded:
    """What each frame ended on. The leading axes of each array are those of the LLRs."""

    messages: NDArray[np.uint8]
    """The k bits of each message."""
    is_codeword: NDArray[np.bool_]
    """Whether a frame ended on a codeword. If not, its message is only a guess."""
    iterations: NDArray[np.int64]
    """The iterations that a frame took."""
    posteriors: NDArray[np.float32] | None = None
    """If asked for, the LLR of each of the n columns after all iterations, with no early stop."""


class Decoder:
    """A decoder for one code, with the keys of `[decoder]`, such as `rule` and `iterations`.

    The default is flooding sum-product with 50 iterations. Threads may share one decoder.
    """

    def __init__(self, code: Code, **settings: Any) -> None:
        if not isinstance(code, Code):
            raise TypeError(f"a Decoder takes a Code, not {type(code).__name__}")
        with Listener() as listener:
            self._decoder = _native.Decoder.build(code._code, keys(settings), listener)
        self._code, self._settings = code, copy.deepcopy(settings)

    @property
    def code(self) -> Code:
        """The code that it decodes."""
        return self._code

    def decode(
        self, llrs: ArrayLike, *, posteriors: bool = False, threads: int | None = None
    ) -> Decoded:
        """Decode frames of LLRs, ln(P(0) / P(1)), of the shape (..., sent) in the order sent.

        Punctured and shortened bits get no LLR. An infinite one is cut to the decoder's largest
        channel value, so the checks can overrule it.
        """
        code, threads = self._code, thread_count(threads)
        expected = f"an LLR for each of the {code.sent} bits sent"
        array = _arrays.frames(llrs, "llrs", code.sent, expected)
        if array.dtype.kind in "ub":
            raise TypeError(
                f"LLRs of the type {array.dtype} cannot be negative; `encode` gives uint8, so "
                "write its symbols as `1.0 - 2.0 * bits`"
            )
        if posteriors and self._settings.get("iterations") == 0:
            raise ValueError("posteriors need at least one iteration")
        flat, shape = _arrays.flat_llrs(array), array.shape[:-1]
        with Listener() as listener:
            messages, iterations, is_codeword = self._decoder.decode(flat, threads, listener)
            soft = self._decoder.posteriors(flat, threads, listener) if posteriors else None
        return Decoded(
            messages.reshape(*shape, code.k),
            is_codeword.reshape(shape)[()],
            iterations.astype(np.int64).reshape(shape)[()],
            None if soft is None else soft.reshape(*shape, code.n),
        )

    def __repr__(self) -> str:
        return f"<Decoder for {self._code.name}: {self._decoder.description}>"

    def __getstate__(self) -> tuple[Code, dict[str, Any]]:
        return self._code, self._settings

    def __setstate__(self, state: tuple[Code, dict[str, Any]]) -> None:
        Decoder.__init__(self, state[0], **state[1])
