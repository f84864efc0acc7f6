"""Kernels that read and write the cells of tables as text."""
