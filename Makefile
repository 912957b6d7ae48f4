PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready
LOWEST := .venv-lowest

.PHONY: setup run test test-deep test-lowest verifier audit test-verifier mutate lint clean

setup: $(READY)

$(READY): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev,dask]'
	touch $@

run: $(READY)
	@mkdir -p out
	@printf '\n1. Price a small cactus by the algorithm of the paper, recording every step.\n\n'
	$(BIN)/cactoll solve examples/valley.json --method paper --certificate out/certificate.json
	@printf '\n2. Check each lemma on that run, with none of the code of the solver.\n\n'
	$(BIN)/cactoll check examples/valley.json --certificate out/certificate.json --strict
	@printf '\n3. Let the default method find better prices, and check its proof that none earn more.\n\n'
	$(BIN)/cactoll solve examples/valley.json -o out/prices.json --certificate out/optimal.json
	$(BIN)/cactoll check examples/valley.json --certificate out/optimal.json --strict
	@printf '\n4. Draw both runs.\n\n'
	$(BIN)/cactoll report examples/valley.json --certificate out/certificate.json -o out/levels.html
	$(BIN)/cactoll report examples/valley.json --certificate out/optimal.json -o out/report.html
	@printf '\nOpen out/report.html for the optimal prices, and out/levels.html for the levels of the first run.\n'

test: $(READY)
	$(BIN)/python -m pytest -q -n 2 -m 'not deep and not lean'

test-deep: $(READY)
	HYPOTHESIS_PROFILE=deep $(BIN)/python -m pytest -q -n 2

# The quick tests, on the oldest version of each dependency that pyproject.toml allows.
test-lowest:
	$(PYTHON) -m venv --clear $(LOWEST)
	$(LOWEST)/bin/python -m pip install --quiet --disable-pip-version-check uv
	$(LOWEST)/bin/uv pip install --python $(LOWEST) --resolution lowest-direct \
		--requirements pyproject.toml --all-extras --editable .
	$(LOWEST)/bin/python -m pytest -q -n 2 -m 'not deep and not lean'

# Needs Lean, and installs it if it can. See docs/verifier.md.
verifier:
	verifier/with-lean lake build

# The axioms that the proofs rest on, and a replay of every proof by Lean's kernel.
audit: verifier
	verifier/with-lean lake env lean Audit.lean
	verifier/with-lean lake env leanchecker Cactoll Main

test-verifier: $(READY) verifier
	$(BIN)/python -m pytest -q -n 2 -m 'lean and not deep'

# For example: make mutate ARGS=src/checkers/structure. See docs/mutation.md.
mutate: $(READY)
	$(BIN)/python -m mutation $(ARGS)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports

clean:
	rm -rf .venv $(LOWEST) .mutation_cache.json out build dist verifier/.lake *.egg-info
