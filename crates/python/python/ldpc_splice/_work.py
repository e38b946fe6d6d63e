"""`run`, `deep` and `search`: the command's long work, with its counts and its files."""

import os
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from . import _native
from ._code import Code
from ._keys import Keys, Path, keys, thread_count
from ._listener import Listener, Note
from ._results import Results

_START_IS_PLAIN = (
    "a Code as `start` counts as a splice of order 1; to keep a splice's pieces, give its keys "
    "as a dict"
)

Source: TypeAlias = Path | Mapping[str, Any] | Code | Sequence[Code]


def run(
    source: Source, *, threads: int | None = None, progress: bool | None = None, **flags: Any
) -> Results:
    """Simulate an experiment.

    The source is an experiment or matrix file, a named code such as `"nr:k=500,sent=1000"`, a dict
    with the keys of an experiment file, a Code or a list of Codes. The flags are the command's:

    - `ebn0_db`, `esn0_db` or `p`; `seed`; `code`, a name or a list of names, with `*` for any text
    - every key of `[decoder]`, `[channel]` and `[stop]`, such as `clip` and `max_frames`; the
      channel's `model` is `channel`, and its `rate` is `rate_basis`
    - `out`, `name`, `add`, `fresh`, `shard`

    Files are written only with `out`. KeyboardInterrupt then loses nothing, and the same call, or
    the command, goes on from the stored counts. `progress=False` shows no progress, and
    `progress=True` also prints each finished point to a log.
    """
    return _sweep(source, flags, False, threads, progress)


def deep(
    source: Source, *, threads: int | None = None, progress: bool | None = None, **flags: Any
) -> Results:
    """Estimate error rates below the reach of plain simulation, with their causes.

    It takes what `run` does, with `effort` in place of the limits on frames, errors and seconds.
    Trust only the rows whose `settled` is True.
    """
    return _sweep(source, flags, True, threads, progress)


def _sweep(
    source: Source, flags: dict[str, Any], is_deep: bool, threads: int | None, progress: bool | None
) -> Results:
    if isinstance(source, Code | list | tuple):
        source = {"code": [source] if isinstance(source, Code) else source}
    with Listener(progress) as listener:
        table, (title, shannon, uncoded, floors) = _native.sweep(
            _file_or_keys(source), keys(flags), is_deep, thread_count(threads), listener
        )
    return Results((table,), title, shannon, uncoded, tuple(map(Code._of, floors)))


def _file_or_keys(source: object) -> str | Keys:
    if isinstance(source, Mapping):
        return keys(source)
    if isinstance(source, str | os.PathLike):
        return os.fsdecode(source)
    raise TypeError(f"expected a path or a dict, but found {type(source).__name__}")


@dataclass(frozen=True, repr=False)
class Found:
    """What a search found. It prints as the command's summary."""

    code: Code
    """The winner."""
    experiment: str
    """The winner as the text of an experiment file."""
    summary: str
    """The winner and the start with their error rates."""
    shortfall: str | None
    """How the winner misses the demand on its floor, if it does."""

    def __repr__(self) -> str:
        return self.summary.rstrip()


def search(
    source: Path | Mapping[str, Any],
    *,
    out: Path | None = None,
    name: str | None = None,
    fresh: bool = False,
    threads: int | None = None,
    progress: bool | None = None,
) -> Found:
    """Look for a better code, as a search file or a dict with its keys describes.

    With `out`, the work is stored there and resumes, and the winner is written to
    `STEM-best.toml`. The STEM of a dict is `name`, or else `search`.
    """
    if name is not None and not isinstance(source, Mapping):
        raise TypeError("`name` is for a dict; the outputs of a file take that file's name")
    if name is not None and (not name or os.path.basename(name) != name):
        raise ValueError("`name` is the start of a file's name; give the folder as `out`")
    options = (None if out is None else os.fspath(out), fresh, thread_count(threads))
    with Listener(progress) as listener:
        if isinstance(source, Mapping) and isinstance(source.get("start"), Code):
            warnings.warn(_START_IS_PLAIN, Note, stacklevel=2)
        winner, experiment, summary, shortfall = _native.search(
            _file_or_keys(source), name or "search", options, listener
        )
    return Found(Code._of(winner), experiment, summary, shortfall)
