PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint bench sample

demo: .venv/product
	@sh .ci/system-packages pdf
	$(BIN)/filterwright build specs/anti-alias.yaml

test: .venv/tools
	@sh .ci/system-packages pdf tests
	@$(BIN)/python -m compileall -q pipeline # once, even where Python is told to keep no bytecode
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest --numprocesses auto --dist loadgroup

lint: .venv/tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/tools
	@sh .ci/system-packages pdf tests
	$(BIN)/python benchmarks/run.py $(ONLY)

# The one report that is kept in git, and the README's pictures.
sample: demo
	@sh .ci/system-packages tests
	cp build/anti-alias/report.pdf docs/sample-report.pdf
	pdftoppm -png -r 80 -singlefile docs/sample-report.pdf docs/sample-report
	$(BIN)/python tools/readme_pictures.py

$(BIN)/python:
	@sh .ci/virtual-environment $(PYTHON)

.venv/product: pyproject.toml | $(BIN)/python
	@echo "Installing Filterwright and the libraries that it needs into .venv"
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

.venv/tools: pyproject.toml | $(BIN)/python
	@echo "Installing Filterwright and the tools that test it into .venv"
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	@touch .venv/product $@
