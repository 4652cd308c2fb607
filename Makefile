PYTHON ?= python3

.PHONY: demo test lint neo4j benchmark

demo: .venv-demo/installed
	PATH="$(CURDIR)/.venv-demo/bin:$$PATH" sh examples/demo.sh

test: .venv/installed
	.venv/bin/python -m pytest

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
	.venv/bin/python -m pip install --quiet --editable ".[all]" --group test --group lint
	touch $@
