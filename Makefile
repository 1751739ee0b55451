PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PIP := -m pip --quiet --disable-pip-version-check
# With the peers: EXTRAS=test,benchmarks,cholmod. They need system libraries; .ci/run names them.
EXTRAS ?= test
# Two workers with one BLAS thread each: more threads only compete on the tests' small matrices.
PYTEST := OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n 2 --dist worksteal
KERNEL_SOURCES := $(shell find femcore/kernels build_support -name '*.py' -o -name '*.c')

.PHONY: demo docs pictures kernels test test-bounds test-lowest lint mutants benchmarks

# An ordinary install, as a user would make it.
demo: $(VENV)/demo/has-femcore
	mkdir -p out
	$(VENV)/demo/bin/femcore new gable --span 24 --crane 10t -o out/hall.toml --force
	$(VENV)/demo/bin/femcore design out/hall.toml --size
	$(VENV)/demo/bin/crosscheck model out/hall.toml --brief --working --report out/hall.html
	@echo "Open out/hall.html: the designed hall, and its hand calculation."

# Any warning, such as a broken link, fails the build.
docs: $(VENV)/has-docs
	rm -rf out/manual
	$(BIN)/sphinx-build --quiet --fail-on-warning --fresh-env --conf-dir docs --doctree-dir build/doctrees . out/manual
	@echo "Open out/manual/index.html."

# The manual's pictures and its verification page. The screenshots need Chromium.
pictures: $(VENV)/has-$(EXTRAS) kernels
	$(BIN)/python -m docs.tools

# Puts the wheel's kernels into the source tree, so that the editable install runs what users get.
kernels: femcore/kernels/built.json

test: $(VENV)/has-$(EXTRAS) kernels
	$(PYTEST)

# Kernels check no indices, unless they are compiled at run time with this switch. The other spoils freed memory.
test-bounds: $(VENV)/has-$(EXTRAS)
	NUMBA_BOUNDSCHECK=1 MALLOC_PERTURB_=165 $(PYTEST) tests/solver --ignore tests/solver/test_searches.py --ignore tests/solver/test_large.py

# On the oldest release of each dependency that pyproject.toml allows. They go in last: import-linter wants a newer rich.
test-lowest:
	$(PYTHON) -m venv --clear $(VENV)/lowest
	$(VENV)/lowest/bin/python $(PIP) install --editable ".[test]"
	$(VENV)/lowest/bin/python $(PIP) install --no-warn-conflicts \
		$$(sed -n -E '/^dependencies/,/^dask/s/.*"(.*)>=(.*)"[],]$$/\1==\2/p' pyproject.toml)
	$(MAKE) --old-file $(VENV)/lowest/has-test test VENV=$(VENV)/lowest EXTRAS=test

lint: $(VENV)/has-$(EXTRAS)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Plants bugs in the hand formulas, and reports the share that the checks catch.
mutants: $(VENV)/has-$(EXTRAS) kernels
	$(BIN)/python tests/mutate_classical.py

benchmarks: $(VENV)/has-benchmarks kernels
	$(BIN)/python -m benchmarks

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

femcore/kernels/built.json: $(KERNEL_SOURCES) | $(BIN)/python
	rm -rf build/wheel femcore/kernels/_built.*
	$(BIN)/python $(PIP) wheel --no-deps --wheel-dir build/wheel .
	$(BIN)/python -m zipfile --extract build/wheel/*.whl build/wheel
	cp $$(find build/wheel/femcore/kernels -name '_built.*' -o -name built.json) femcore/kernels

$(VENV)/demo/has-femcore: pyproject.toml $(shell find femcore classical validation examples -name '*.py' -o -name '*.toml')
	$(PYTHON) -m venv $(VENV)/demo
	$(VENV)/demo/bin/python $(PIP) install .
	touch $@

$(VENV)/has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python $(PIP) install --editable ".[$*]"
	touch $@
