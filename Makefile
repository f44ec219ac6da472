PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
POLYGON := $(BIN)/polygon
BIOME := $(VENV)/node/node_modules/.bin/biome

.PHONY: run studio test lint bench figures clean

run: $(VENV)/ready
	mkdir -p out
	$(POLYGON) solve slotted-lever -o out/sheet.pdf -o out/sheet.png
	$(POLYGON) solve slotted-lever --steps -o out/steps.pdf > /dev/null

studio: $(VENV)/ready
	$(POLYGON) serve

test: $(VENV)/ready-dev
	$(BIN)/python -m pytest -q -rs -n auto --dist worksteal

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
	$(BIN)/python benchmarks/marking.py

GALLERY := four-bar slider-crank slotted-lever four-bar-offset-points toggle-press scotch-yoke \
	klein-engine hartmann-four-bar bobillier-four-bar euler-savary-slider-crank cubic-four-bar \
	geared-five-bar eccentric-cam slider-crank-forces four-bar-forces shaper-forces four-bar-inertia engine-forces \
	balancing-planes cam-offset-roller cam-flat-face cam-oscillating involute gear-mesh gear-internal gear-rack \
	epicyclic-compound freudenstein synthesis-function synthesis-poles synthesis-slider synthesis-four-positions \
	synthesis-path synthesis-motion synthesis-dyad

WORDED := ladder no-frame unknown-guide crank-square-to-rod placed-by-piston free-link motor-at-a-pin

figures: $(VENV)/ready
	rm -f figures/*.svg
	$(BIN)/python -m tests.support.examples figures
	for name in $(GALLERY); do $(POLYGON) solve $$name -o figures/$$name.svg > /dev/null || exit 1; done
	for name in $(WORDED); do $(POLYGON) solve $$name --diagram space -o figures/worded-$$name.svg > /dev/null || exit 1; done
	$(POLYGON) solve slotted-lever --steps --page 17 -o figures/coriolis-step.svg > /dev/null
	$(POLYGON) solve six-bar-slider --method centres -o figures/centres.svg > /dev/null
	$(POLYGON) cycle slotted-lever -o figures/cycle-plots.svg > /dev/null
	$(POLYGON) cycle slotted-lever --figure positions -o figures/cycle-positions.svg > /dev/null
	for name in paths centrodes hodographs; do \
		$(POLYGON) cycle bobillier-four-bar title="Crank-rocker" --figure $$name -o figures/cycle-$$name.svg > /dev/null || exit 1; done
	$(POLYGON) solve four-bar -o figures/playing.gif > /dev/null
	$(POLYGON) cycle four-bar --positions 72 -o figures/turning.gif > /dev/null
	$(POLYGON) solve slider-crank --theme dark -o figures/dark.svg > /dev/null
	$(POLYGON) solve four-bar --until velocity -o figures/unfinished.svg > /dev/null
	$(POLYGON) cycle four-stroke-engine -o figures/turning-moment.svg > /dev/null
	$(POLYGON) differentiate slider-crank -o figures/differentiation.svg > /dev/null
	$(POLYGON) solve stephenson-triad --paper a3 -o figures/stephenson-triad.svg > /dev/null
	$(POLYGON) solve whitworth --notation norton --bw -o figures/whitworth-norton.svg > /dev/null
	$(POLYGON) solve slider-crank --diagram velocity --scale velocity=0.5 --notation rattan --compass \
		-o figures/compass-arcs.svg > /dev/null

clean:
	rm -rf $(VENV) out dist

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

$(VENV)/ready-dev: $(VENV)/ready
	$(BIN)/python -m pip install --quiet --no-compile --editable ".[dev]"
	touch $@
