"""Compiles each `.pyx` file under `fastpath/` to an extension of its own."""

import os
import sys
import sysconfig
from pathlib import Path

import numpy
from Cython.Build import cythonize
from setuptools import Extension, setup

JOBS = os.cpu_count() or 1
# Warnings are off, as they are about the C++ that Cython generates.
GCC_FLAGS = ["-O2", "-ftree-vectorize", "-g0", "-std=c++17", "-w"]
FLAGS = ["/O2", "/std:c++17"] if sys.platform == "win32" else GCC_FLAGS
# These come last, where CXXFLAGS would come first and lose. They go to the linker too.
MORE_FLAGS = os.environ.get("SEMIGROUPOIDS_CXXFLAGS", "").split()
# Named here, or every editable install would compile all the kernels again in a folder of its own.
BUILT = f"build/lib.{sysconfig.get_platform()}-{sys.implementation.cache_tag}"
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "cdivision": True,
    "initializedcheck": False,
    "auto_pickle": False,
}

if __name__ == "__main__":
    extensions = [
        Extension(
            ".".join(source.with_suffix("").parts),
            [source.as_posix()],
            language="c++",
            include_dirs=[numpy.get_include()],
            define_macros=[("NPY_NO_DEPRECATED_API", "NPY_2_0_API_VERSION")],
            extra_compile_args=FLAGS + MORE_FLAGS,
            extra_link_args=MORE_FLAGS,
        )
        for source in sorted(Path("fastpath").rglob("*.pyx"))
    ]
    setup(
        ext_modules=cythonize(extensions, build_dir="build", compiler_directives=DIRECTIVES, nthreads=JOBS),
        options={"build": {"build_lib": BUILT}, "build_ext": {"build_lib": BUILT, "parallel": JOBS}},
    )
