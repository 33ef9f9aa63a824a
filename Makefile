PYTHON ?= python3
REV ?= HEAD
BIN := .venv/bin

.PHONY: demo page test validate lint wheel compare benchmark

demo: .venv/ready
	$(BIN)/coverlife run bridge-deck

page: .venv/ready
	$(BIN)/coverlife open

test: .venv/ready
	$(BIN)/python -m pytest

validate: .venv/ready
	$(BIN)/python -m pytest -m slow

lint: .venv/ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

wheel:
	$(PYTHON) .ci/try_wheel.py

compare: .venv/ready
	$(BIN)/python .ci/compare.py $(REV)

benchmark: .venv/ready
	$(BIN)/python -m pip install --quiet --editable ".[bench]"
	$(BIN)/python -m benchmarks

.venv/ready: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@
