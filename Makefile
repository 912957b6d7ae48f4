PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready

.PHONY: setup run test test-deep lint clean

setup: $(READY)

$(READY): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev,dask]'
	touch $@

run: $(READY)
	mkdir -p out
	$(BIN)/cactoll solve examples/valley.json -o out/prices.json
	$(BIN)/cactoll solve examples/valley.json --method paper --certificate out/certificate.json
	$(BIN)/cactoll check examples/valley.json --certificate out/certificate.json
	$(BIN)/cactoll report examples/valley.json --prices out/prices.json -o out/report.html

test: $(READY)
	$(BIN)/python -m pytest -q -n 2 -m 'not deep'

test-deep: $(READY)
	HYPOTHESIS_PROFILE=deep $(BIN)/python -m pytest -q -n 2

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports

clean:
	rm -rf .venv out build dist *.egg-info
