PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

# Each pytest process starts a Neo4j of its own, so many cores would only exhaust the memory.
PYTEST = $(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist worksteal

# Without bytecode, every process that a test starts would compile the source again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test-quick test lint bench reproduction

demo: $(VENV)/.installed
	$(BIN)/netcouple demo --db netcouple.db

test-quick: $(VENV)/.installed-test-quick
	$(PYTEST) -m "not slow"

test: $(VENV)/.installed-test
	$(PYTEST)

lint: $(VENV)/.installed-lint $(VENV)/.installed-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports
	$(BIN)/mypy

# Some parts only: make bench PARTS="speed scale"
bench: $(VENV)/.installed-bench $(VENV)/.installed-test
	$(BIN)/python -m benchmarks $(PARTS)

# Redraws docs/reproduction.md's plots and tables, and runs any trial that its results lack.
# To run some of them afresh: make reproduction PARTS="sa sa-short"
reproduction: $(VENV)/.installed-test-quick
	$(BIN)/python -m benchmarks.reproduction $(PARTS)

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

# Byte-compiling every dependency would take longer than the demo.
$(VENV)/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --no-compile --editable .
	@touch $@

$(VENV)/.installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	@touch $@
