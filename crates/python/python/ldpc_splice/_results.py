"""The results of `run` and `deep`: rows, comparisons and pictures."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from . import _draw, _native
from ._code import Code
from ._keys import Path
from ._listener import Listener
from ._optional import require

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes

    _Measure: TypeAlias = Literal["ber", "fer"]
    _Axis: TypeAlias = Literal["ebn0", "esn0", "p"]

Names: TypeAlias = str | Sequence[str]
Range: TypeAlias = tuple[float, float]

# The pixels across a picture in a notebook, for one pixel of the PNG.
_INLINE_SCALE = 0.4


@dataclass(frozen=True, repr=False)
class Picture:
    """A figure, which a notebook shows inline."""

    png: bytes
    """The content of a PNG file."""

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return self.png, {"width": round(_INLINE_SCALE * int.from_bytes(self.png[16:20], "big"))}

    def __repr__(self) -> str:
        return f"<Picture: a PNG of {len(self.png)} bytes>"


@dataclass(frozen=True, repr=False)
class Results:
    """What `run` or `deep` found, or a file holds. `a + b` holds the curves of both.

    It prints as the command's table, and a notebook shows its figure.
    """

    _tables: tuple[_native.Table, ...]
    _title: str = ""
    _shannon: bool = False
    _uncoded: bool = False
    _floors: tuple[Code, ...] = ()

    @classmethod
    def read(cls, path: Path) -> Results:
        """Read any file that the command's `plot` reads, with the same notes and refusals.

        `STEM-deep.csv` takes its causes from the `STEM-causes.csv` beside it. For a file that no
        run wrote, `rows` and `csv` list the points as they were understood.
        """
        path = os.fspath(path)
        causes = path.removesuffix("-deep.csv") + "-causes.csv"
        is_deep = path.endswith("-deep.csv")
        with Listener() as listener:
            return cls((_native.Table.read(path, causes if is_deep else None, listener),))

    @property
    def rows(self) -> list[dict[str, Any]]:
        """A dict for each row of the CSV, keyed by its columns. An empty cell is None."""
        return [row for table in self._tables for row in table.rows()]

    @property
    def causes(self) -> list[dict[str, Any]]:
        """The rows of `STEM-causes.csv`, which only `deep` has."""
        return [row for table in self._tables for row in table.causes() or []]

    @property
    def csv(self) -> bytes:
        """The content of the CSV that the command writes."""
        if len(self._tables) != 1:
            raise ValueError("each run has a CSV of its own; take those before you add them")
        return self._tables[0].csv()

    def to_pandas(self) -> pandas.DataFrame:
        """The rows as a data frame."""
        require("pandas", "Results.to_pandas")
        import pandas

        return pandas.DataFrame(self.rows)

    def compare(
        self,
        *,
        fer: float | None = None,
        ber: float | None = None,
        curves: Names = (),
        x: _Axis | None = None,
    ) -> list[dict[str, Any]]:
        """The channel that each curve needs for one error rate, as `compare --json` gives it."""
        targets = [(key, rate) for key, rate in [("fer", fer), ("ber", ber)] if rate is not None]
        if len(targets) != 1:
            raise TypeError("give either `fer` or `ber`")
        with Listener() as listener:
            return _native.compare(self._curves(curves, x), *targets[0], listener)

    def plot(
        self,
        path: Path | None = None,
        *,
        title: str | None = None,
        only: _Measure | None = None,
        curves: Names = (),
        rename: Mapping[str, str] | None = None,
        style: Mapping[str, str | int] | None = None,
        x: _Axis | None = None,
        x_range: Range | None = None,
        ber_range: Range | None = None,
        fer_range: Range | None = None,
        bars: bool = True,
        shannon: bool | None = None,
        uncoded: bool | None = None,
        floors: Sequence[Code] | None = None,
    ) -> Picture:
        """Draw our figure, and write it if a .png, .svg or .pdf is named.

        The arguments are the flags of `plot`. `floors` takes the codes whose floors are drawn.
        """
        floors = self._floors if floors is None else floors
        if not all(isinstance(code, Code) for code in floors):
            raise TypeError("`floors` takes a list of Codes")
        chosen = self._curves(curves, x, rename, style)
        ranges = {"x_range": x_range, "ber_range": ber_range, "fer_range": fer_range}
        drawing = {
            "title": self._title if title is None else title,
            "only": only,
            "bars": bars,
            "shannon": self._shannon if shannon is None else shannon,
            "uncoded": self._uncoded and only != "fer" if uncoded is None else uncoded,
            "floors": [code._code for code in floors],
            **{key: None if ends is None else tuple(ends) for key, ends in ranges.items()},
        }
        with Listener() as listener:
            file = None if path is None else os.fspath(path)
            return Picture(_native.picture(chosen, drawing, file, listener))

    def draw(
        self,
        ax: Axes | None = None,
        measure: _Measure = "fer",
        *,
        curves: Names = (),
        rename: Mapping[str, str] | None = None,
        style: Mapping[str, str | int] | None = None,
        x: _Axis | None = None,
        bars: bool = True,
    ) -> Axes:
        """Draw the curves onto an axis of matplotlib, or the current one, and return it.

        An arrow is the upper limit of a point without errors. Hollow markers are estimates of
        `deep`, and `?` marks a point that is unfinished or not settled.
        """
        require("matplotlib", "Results.draw")
        with Listener() as listener:
            series = _native.series(self._curves(curves, x, rename, style), measure, listener)
        if ax is None:
            from matplotlib import pyplot

            ax = pyplot.gca()
        _draw.draw(ax, series, measure, bars)
        return ax

    def _curves(
        self,
        curves: Names,
        x: _Axis | None,
        rename: Mapping[str, str] | None = None,
        style: Mapping[str, str | int] | None = None,
    ) -> dict[str, Any]:
        return {
            "tables": list(self._tables),
            "curves": [curves] if isinstance(curves, str) else list(curves),
            "rename": list(dict(rename or {}).items()),
            "style": [(name, str(words)) for name, words in dict(style or {}).items()],
            "x": x,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        # In an older pickle a table is its CSV, that of its causes, and its text.
        self.__dict__.update(state)
        tables = (_native.Table("", *t[:2]) if isinstance(t, tuple) else t for t in self._tables)
        self.__dict__["_tables"] = tuple(tables)

    def __add__(self, other: Results) -> Results:
        if not isinstance(other, Results):
            return NotImplemented
        return Results(
            self._tables + other._tables,
            self._title or other._title,
            self._shannon or other._shannon,
            self._uncoded or other._uncoded,
            self._floors + other._floors,
        )

    def __repr__(self) -> str:
        return "\n".join(table.summary() for table in self._tables).rstrip()

    def _repr_png_(self) -> tuple[bytes, dict[str, int]] | None:
        try:
            return self.plot()._repr_png_()
        except ValueError:
            # No rows, or curves that share no axis: the notebook shows the table.
            return None
