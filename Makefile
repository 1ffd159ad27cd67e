PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
BUILD_INPUTS := pyproject.toml setup.py sbd/engine/kernel.pyx $(wildcard sbd/engine/kernel_parts/*)

.PHONY: serve test test-spark lint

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

$(BIN)/pip:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: $(BUILD_INPUTS) | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	touch $@

$(VENV)/.installed-%: $(BUILD_INPUTS) | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[$*]'
	touch $@ $(VENV)/.installed
