# Each target makes its own environment in .venv. Choose another interpreter with `make demo PYTHON=python3.13`.
PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt --editable

# Bytecode written now spares every start-up, also where Python is told not to write its own.
COMPILE := $(BIN)/python -m compileall -q coilwatch engine reports rul_models signatures

.PHONY: demo test lint docs bench clean

demo: .venv/installed
	$(BIN)/coilwatch demo

# With bytecode, the workers and the processes that tests start need not each compile the same files.
test: .venv/installed-test
	PYTHONDONTWRITEBYTECODE= $(BIN)/pytest --numprocesses auto --maxprocesses 8 --dist worksteal

lint: .venv/installed-lint
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: .venv/installed-docs
	$(BIN)/mkdocs build --strict

bench: .venv/installed-test
	$(BIN)/python -m benchmarks

clean:
	rm -rf .venv coilwatch-reports site

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) .
	$(COMPILE)
	touch $@

.venv/installed-test: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) ".[test]"
	$(COMPILE)
	touch $@

.venv/installed-lint: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) ".[test,lint]"
	$(COMPILE)
	touch $@

.venv/installed-docs: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) ".[docs]"
	touch $@
