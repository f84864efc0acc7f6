"""Kernels that enumerate semigroupoids, categories and arrow types."""
