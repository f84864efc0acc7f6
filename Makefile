PYTHON ?= python3
BIN := .venv/bin
KERNELS := $(shell find fastpath -name '*.pyx' -o -name '*.pxd')

.PHONY: demo test lint bench

demo: .venv/built
	$(BIN)/python examples/demo.py

test: .venv/built .venv/extras
	SEMIGROUPOIDS_REQUIRE_GAP=1 $(BIN)/python -m pytest -q -n auto

lint: .venv/built .venv/extras
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/cython-lint $(KERNELS)
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/built .venv/extras
	$(BIN)/python -m benchmarks $(SUITES)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q "setuptools>=77" "Cython>=3.1" "numpy>=2"
	$(BIN)/python setup.py -q build_ext --inplace
	$(BIN)/python -m pip install -q --no-build-isolation -e .
	touch $@

.venv/built: .venv/installed setup.py $(KERNELS)
	$(BIN)/python setup.py -q build_ext --inplace
	touch $@

.venv/extras: .venv/installed
	$(BIN)/python -m pip install -q --no-build-isolation -e ".[test,gap,draw,cluster]"
	touch $@
