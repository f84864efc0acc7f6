"""miniKanren goals for finite algebraic structures."""

from importlib import import_module
from pkgutil import iter_modules
from typing import Any


def __getattr__(name: str) -> Any:
    modules = [module.name for module in iter_modules(__path__)]
    if name not in modules and not name.startswith("_"):
        for module in (import_module(f"{__name__}.{module}") for module in modules):
            if name in getattr(module, "__all__", ()):
                return getattr(module, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
