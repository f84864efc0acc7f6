"""Explore finite algebraic structures by saying what you want."""

from importlib import import_module
from pkgutil import iter_modules
from typing import Any

__version__ = "0.1.0"


def __getattr__(name: str) -> Any:
    modules = [module.name for module in iter_modules(__path__) if module.name not in ("__main__", "cli")]
    if name in modules:
        return import_module(f"{__name__}.{name}")
    if not name.startswith("_"):
        for area in modules:
            if area not in ("families", "gap", "theories", "libraries", "drawing"):
                module = import_module(f"{__name__}.{area}")
                if name in getattr(module, "__all__", ()):
                    return getattr(module, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
