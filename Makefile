PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test test-long test-slurm lint benchmarks docs

run: .venv/run-ready
	$(BIN)/ltbfe solve jobs/ipe500.toml

test: .venv/test-ready
	$(BIN)/python -m compileall -q ltbfe  # the tests start many processes
	$(BIN)/python -m pytest -q -n 2 --dist worksteal -m "not long"

test-long: .venv/test-ready
	$(BIN)/python -m pytest -q -n 2 --dist worksteal -m long

test-slurm: .venv/test-ready
	PYTHON=$(PYTHON) sh .ci/system-packages slurm
	$(BIN)/python -m pytest -q tests/real_slurm.py

lint: .venv/test-ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

benchmarks: .venv/test-ready
	for name in single plate_members member_mode nonlinear openings startup scaling sweeps; do $(BIN)/python benchmarks/$$name.py || exit 1; done

docs: .venv/test-ready
	cp jobs/*.toml ltbfe/cli/examples/
	for name in api verification gallery studies; do $(BIN)/python docs/make_$$name.py || exit 1; done

.venv/run-ready: pyproject.toml
	PYTHON=$(PYTHON) sh .ci/system-packages
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install -q -e .
	touch $@

.venv/test-ready: .venv/run-ready
	PYTHON=$(PYTHON) sh .ci/system-packages test
	$(BIN)/python -m pip install -q -e ".[dev]"
	$(BIN)/python -m pip install -q --no-deps metku  # it pins old versions of packages that its formulas do not use
	touch $@
