# Every target makes .venv, afresh if it has another Python, and installs what is missing.
VERSION := $(shell cat .python-version)
PYTHON ?= python$(VERSION)
BIN := $(CURDIR)/.venv/bin
READY := .venv/.installed
export PATH := $(BIN):$(PATH)

.PHONY: demo test lint doc fuzz bench dist

$(READY): pyproject.toml .python-version
	test -x $(BIN)/python$(VERSION) || $(PYTHON) -m venv --clear .venv
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@

demo: $(READY)
	$(BIN)/python examples/demo.py

test: $(READY)
	PYTHONPATH=tests $(BIN)/python -m sage.doctest --force-lib --nthreads 2 --environment doctest_environment \
		sage_primdec doc/*.rst
	$(BIN)/python -m pytest --quiet --numprocesses 2

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

doc: $(READY)
	$(BIN)/python -m sphinx -W -n -q doc doc/_build

FIRST ?= 0
COUNT ?= 100000
PROCESSES ?= 2
fuzz: $(READY)
	$(BIN)/python tests/fuzz.py $(FIRST) $(COUNT) $(PROCESSES)

bench: $(READY)
	$(BIN)/python examples/benchmark.py

dist: $(READY)
	$(BIN)/python -m build
