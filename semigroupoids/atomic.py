"""Writing a file whole or not at all."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from fastpath.errors import InputError


@contextmanager
def replacing(path: str) -> Iterator[IO[bytes]]:
    """A new file that takes the place of `path` once it is whole. A device or a pipe is written in place."""
    if not path or "\0" in path:
        raise InputError(f"{path!r} is not the name of a file")
    if os.path.exists(path) and not os.path.isfile(path):
        with open(path, "wb") as stream:
            yield stream
        return
    real = Path(os.path.realpath(path))
    draft = real.with_name(f".{real.name[:40]}.{os.urandom(6).hex()}.part")
    try:
        if real.exists():
            open(real, "ab").close()  # a file that may not be written may not be replaced
        with open(draft, "xb") as stream:
            if real.exists():
                os.chmod(draft, stat.S_IMODE(real.stat().st_mode))
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(draft, real)
    except BaseException as error:
        with suppress(OSError):
            draft.unlink()
        if isinstance(error, OSError) and error.errno and error.filename in (None, str(draft)):
            error.filename = path
        raise
