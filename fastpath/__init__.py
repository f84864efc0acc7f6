"""Cython kernels on NumPy arrays.

The kernels are the inside of the library and promise no stable interface: reach them through
`semigroupoids` or `relational`.
"""

__all__: list[str] = []
