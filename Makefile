# make         build every config in configs/ into output/
# make quick   lint, type-check and run the engineering tests, in about a minute
# make test    the same, with every test
# make pictures  draw the manual's pictures again
# make bench   measure speed and memory

PYTHON ?= python3
OUTPUT ?= output
CONFIGS ?= $(wildcard configs/*.toml)
VENV := .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: books quick test lint pictures bench

# tablegen itself knows what each book was made from, users' catalogues included.
books: $(VENV)/.installed
	@$(BIN)/tablegen build --if-changed --output "$(OUTPUT)" $(CONFIGS)

QUICK_TESTS := tests/methods tests/parts tests/validation tests/tables tests/inputs/test_schedules.py tests/test_layers.py

quick: lint
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 $(QUICK_TESTS)

test: lint
	$(BIN)/pytest --numprocesses auto --maxprocesses 4

lint: $(VENV)/.dev-installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

pictures: $(VENV)/.dev-installed
	$(BIN)/tablegen build --if-changed configs/ub-en1993.toml
	$(BIN)/python docs/draw_pictures.py

bench: $(VENV)/.dev-installed .venv-metku/.installed
	$(BIN)/python bench/run.py

$(VENV)/.installed: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit("tablegen needs Python 3.11 or later: make PYTHON=python3.11" if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv $(VENV)
	@$(BIN)/python -m pip uninstall --quiet --yes tablegen 2> /dev/null   # the distribution's name until 1.0.0
	$(INSTALL) --editable .
	@touch $@

$(VENV)/.dev-installed: $(VENV)/.installed
	$(INSTALL) --editable '.[dev]'
	@touch $@

# metku lists far more dependencies than its end-plate joint imports.
.venv-metku/.installed:
	$(PYTHON) -m venv .venv-metku
	.venv-metku/bin/python -m pip install --quiet --disable-pip-version-check numpy scipy matplotlib colorama
	.venv-metku/bin/python -m pip install --quiet --disable-pip-version-check --no-deps metku==0.1.35
	@touch $@
