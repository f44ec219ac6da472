# Every picture in the manual, drawn by the code: make figures

GALLERY := four-bar slider-crank slotted-lever four-bar-offset-points toggle-press scotch-yoke \
	klein-engine hartmann-four-bar bobillier-four-bar euler-savary-slider-crank cubic-four-bar \
	geared-five-bar eccentric-cam slider-crank-forces four-bar-forces shaper-forces four-bar-inertia engine-forces \
	balancing-planes cam-offset-roller cam-flat-face cam-oscillating involute gear-mesh gear-internal gear-rack \
	epicyclic-compound freudenstein synthesis-function synthesis-poles synthesis-slider synthesis-four-positions \
	synthesis-path synthesis-motion synthesis-dyad

WORDED := ladder no-frame unknown-guide crank-square-to-rod placed-by-piston free-link motor-at-a-pin

figures: $(VENV)/ready
	rm -f docs/figures/*.svg
	$(BIN)/python -m tests.support.examples docs/figures
	for name in $(GALLERY); do $(POLYGON) solve $$name -o docs/figures/$$name.svg > /dev/null || exit 1; done
	for name in $(WORDED); do $(POLYGON) solve $$name --diagram space -o docs/figures/worded-$$name.svg > /dev/null || exit 1; done
	$(POLYGON) solve slotted-lever --steps --page 17 -o docs/figures/coriolis-step.svg > /dev/null
	$(POLYGON) solve six-bar-slider --method centres -o docs/figures/centres.svg > /dev/null
	$(POLYGON) cycle slotted-lever -o docs/figures/cycle-plots.svg > /dev/null
	$(POLYGON) cycle slotted-lever --figure positions -o docs/figures/cycle-positions.svg > /dev/null
	for name in paths centrodes hodographs; do \
		$(POLYGON) cycle bobillier-four-bar title="Crank-rocker" --figure $$name -o docs/figures/cycle-$$name.svg > /dev/null || exit 1; done
	$(POLYGON) solve four-bar -o docs/figures/playing.gif > /dev/null
	$(POLYGON) cycle four-bar --positions 72 -o docs/figures/turning.gif > /dev/null
	$(POLYGON) solve slider-crank --theme dark -o docs/figures/dark.svg > /dev/null
	$(POLYGON) solve four-bar --until velocity -o docs/figures/unfinished.svg > /dev/null
	$(POLYGON) cycle four-stroke-engine -o docs/figures/turning-moment.svg > /dev/null
	$(POLYGON) differentiate slider-crank -o docs/figures/differentiation.svg > /dev/null
	$(POLYGON) solve stephenson-triad --paper a3 -o docs/figures/stephenson-triad.svg > /dev/null
	$(POLYGON) solve whitworth --notation norton --bw -o docs/figures/whitworth-norton.svg > /dev/null
	$(POLYGON) solve slider-crank --diagram velocity --scale velocity=0.5 --notation rattan --compass \
		-o docs/figures/compass-arcs.svg > /dev/null
	$(POLYGON) solve four-bar --diagram velocity -o docs/figures/four-bar-velocity.svg > /dev/null
	$(POLYGON) solve four-bar --question --diagram space -o docs/figures/four-bar-question.svg > /dev/null
	$(POLYGON) solve four-bar --steps --page 7 --theme projector -o docs/figures/four-bar-slide.svg > /dev/null
	mkdir -p out
	sed -n '/^```toml/,/^```$$/p' docs/tutorials/solve-a-problem.md | grep -v '^```' > out/tutorial.toml
	$(POLYGON) solve out/tutorial.toml -o docs/figures/tutorial-sheet.svg > /dev/null
	$(POLYGON) solve out/tutorial.toml --steps --page 7 -o docs/figures/tutorial-step.svg > /dev/null
