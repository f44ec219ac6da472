PYTHON ?= python3
VENV ?= .venv
ONLY :=
BIN := $(VENV)/bin
POLYGON := $(BIN)/polygon
BIOME := $(VENV)/node/node_modules/.bin/biome
# Some containers forbid writing bytecode, and then each worker compiles the tests and their libraries afresh.
PYTEST := PYTHONDONTWRITEBYTECODE= $(BIN)/python -m pytest -q -rs -n auto --dist worksteal

.PHONY: run studio test test-all lint bench docs figures clean

run: $(VENV)/ready
	mkdir -p out
	$(POLYGON) solve slotted-lever -o out/sheet.pdf -o out/sheet.png
	$(POLYGON) solve slotted-lever --steps -o out/steps.pdf > /dev/null

studio: $(VENV)/ready
	$(POLYGON) serve

test: $(VENV)/ready-dev
	$(PYTEST) -m "not sweep"

# With ONLY=sweep, just what `make test` leaves out.
test-all: $(VENV)/ready-dev
	$(PYTEST) -m "$(ONLY)"

lint: $(VENV)/ready-dev $(BIOME)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIOME) check

# An installed package has its bytecode, as the libraries that it is compared with do.
bench: $(VENV)/ready-bench
	$(BIN)/python -m compileall -q polygon
	$(BIN)/python benchmarks/run.py
	$(BIN)/python benchmarks/cycles.py
	$(BIN)/python benchmarks/studio.py
	$(BIN)/python benchmarks/marking_cost.py
	$(BIN)/python benchmarks/marking.py

docs: $(VENV)/ready-docs
	$(BIN)/mkdocs build --strict

include docs/figures.mk

clean:
	rm -rf $(VENV) out dist site

$(VENV)/ready: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable ".[all]"
	$(BIN)/python -m compileall -q polygon
	touch $@

$(BIOME):
	npm install --silent --prefix $(VENV)/node --no-package-lock @biomejs/biome@2.6.11

$(VENV)/ready-bench: $(VENV)/ready
	$(BIN)/python -m pip install --quiet --editable ".[bench]"
	touch $@

$(VENV)/ready-docs: $(VENV)/ready
	$(BIN)/python -m pip install --quiet --no-compile --editable ".[docs]"
	touch $@

$(VENV)/ready-dev: $(VENV)/ready
	$(BIN)/python -m pip install --quiet --no-compile --editable ".[dev]"
	touch $@
