PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
BUILD_INPUTS := pyproject.toml setup.py sbd/engine/kernel.pyx $(wildcard sbd/engine/kernel_parts/*)

.PHONY: serve test test-spark lint wheels

serve: $(VENV)/.installed
	$(BIN)/sbd serve

test: $(VENV)/.installed-test
	$(BIN)/pytest

# Needs Java 17 or later.
test-spark: $(VENV)/.installed-test $(VENV)/.installed-spark
	$(BIN)/pytest -m spark

lint: $(VENV)/.installed-test $(VENV)/.installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Linux wheels of both distributions, in dist/. The full one is built through its source distribution.
wheels: | $(BIN)/pip
	$(BIN)/pip install --quiet auditwheel build patchelf
	rm -rf build/wheels
	$(BIN)/python -m build --outdir build/wheels .
	$(BIN)/python -m build --outdir build/wheels --wheel core
	PATH="$(abspath $(BIN)):$$PATH" auditwheel repair --strip --wheel-dir dist build/wheels/*.whl

$(BIN)/pip:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: $(BUILD_INPUTS) | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	touch $@

$(VENV)/.installed-%: $(BUILD_INPUTS) | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[$*]'
	touch $@ $(VENV)/.installed
