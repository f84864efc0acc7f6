"""How a value shows itself in a notebook."""

from importlib import import_module


class Displayed:
    """Shown in a notebook by `semigroupoids.drawing`, which is imported only then."""

    __slots__ = ()

    def _repr_html_(self) -> str | None:
        markup: str | None = import_module("semigroupoids.drawing.notebook").html(self)
        return markup
