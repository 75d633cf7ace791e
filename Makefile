PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint

run: .venv/requirements.done
	$(BIN)/alphacut

test: .venv/requirements-dev.done
	$(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal

lint: .venv/requirements-dev.done
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

.PRECIOUS: .venv/%.done
.venv/%.done: %.txt requirements.txt pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -r $<
	touch $@

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Alphacut needs Python 3.11 or newer. Name one: make run PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
