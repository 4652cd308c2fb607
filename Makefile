PYTHON ?= python3
# Loading, analysing and asking, as the manual and the command line do it on every engine.
MAIN_JOB = tests/test_manual.py tests/cli tests/adapters/test_duckdb_macros.py

# Without bytecode, each process that a test or a benchmark starts would compile the package again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test test-quick test-lowest lint neo4j benchmark

demo: .venv-demo/installed
	PATH="$(CURDIR)/.venv-demo/bin:$$PATH" sh examples/demo.sh

test: .venv/installed
	.venv/bin/python -m pytest --numprocesses 2

test-quick: .venv/installed
	EXAMPLES=$${EXAMPLES:-20} .venv/bin/python -m pytest --numprocesses 2 -m "not (server or browser or slow)"

test-lowest: .venv-lowest/installed
	NUMBA_CACHE_DIR=$(CURDIR)/.venv-lowest/kernels .venv-lowest/bin/python -m pytest --numprocesses 2 $(MAIN_JOB)

lint: .venv/installed
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/lint-imports --no-cache --no-logo
	.venv/bin/mypy --strict dbplugin adapters

neo4j: .venv/installed
	.venv/bin/python -m tests.servers.neo4j

benchmark: .venv/installed
	.venv/bin/python -m pip install --quiet --group benchmark
	.venv/bin/python -m benchmarks $(ONLY)

.venv-demo/installed: pyproject.toml
	$(PYTHON) -m venv .venv-demo
	.venv-demo/bin/python -m pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	.venv/bin/python -m pip install --quiet "pip>=25.1"
	.venv/bin/python -m pip install --quiet --editable ".[all]" --group test --group duckdb-engine --group lint
	touch $@

.venv-lowest/installed: pyproject.toml
	$(PYTHON) -m venv .venv-lowest
	$(PYTHON) tests/lowest_versions.py > .venv-lowest/versions.txt
	.venv-lowest/bin/python -m pip install --quiet "pip>=25.1"
	.venv-lowest/bin/python -m pip install --quiet --editable ".[all]" --group test --constraint .venv-lowest/versions.txt
	touch $@
