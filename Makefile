PYTHON ?= python3
PORT ?= 8050
BIN := .venv/bin
# Needs Node.js 20.19 or later. It has no dependency but its own binary, so the version alone pins it.
OXLINT := npx --yes oxlint@1.97.0

.PHONY: run test quick lint lowest bench pictures boundaries pins

run: .venv/.installed
	$(BIN)/popproj serve --port $(PORT)

test: .venv/.browser
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n 2 --dist worksteal

quick: .venv/.tools
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n 2 -m 'not slow' --ignore tests/browser

lint: .venv/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(OXLINT) --deny-warnings assets

# Installs the lowest version of each library that pyproject.toml allows, and runs the smoke test on them.
lowest: .venv/.tools
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python build/lowest
	$(BIN)/uv pip install --quiet --python build/lowest --resolution lowest-direct --requirements pyproject.toml
	$(BIN)/uv pip install --quiet --python build/lowest hypothesis psutil pytest
	OPENBLAS_NUM_THREADS=1 build/lowest/bin/python -m pytest tests/test_smoke.py

bench: .venv/.browser
	$(BIN)/python -m pip install --quiet --constraint requirements.txt --editable '.[bench]'
	for name in engine places startup browser load reading backtest backtest_2025 districts all_areas bands housing; do \
		OPENBLAS_NUM_THREADS=1 $(BIN)/python -m benchmarks.$$name || exit 1; echo; \
	done

pictures: .venv/.browser
	$(BIN)/python -m docs.pictures.take

boundaries: .venv/.tools
	$(BIN)/uv run --no-project data/boundaries/make.py

pins: .venv/.tools
	$(BIN)/uv pip compile pyproject.toml --universal --python-version 3.11 --no-header --no-annotate -o requirements.txt
	$(BIN)/uv pip compile pyproject.toml --extra dev --constraint requirements.txt --universal --python-version 3.11 \
		--no-header --no-annotate -o requirements-dev.txt

.venv/.installed: pyproject.toml requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "popproj needs Python 3.11+: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --requirement requirements.txt --editable .
	touch $@

.venv/.tools: .venv/.installed requirements-dev.txt
	$(BIN)/python -m pip install --quiet --requirement requirements-dev.txt
	touch $@

.venv/.browser: .venv/.tools
	$(BIN)/python -m tests.browser.chromium
	touch $@
