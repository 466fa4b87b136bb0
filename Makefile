PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint test-rp2040 test-esp32 test-browser test-wheels soak bench bench-rp2040 docs fonts

demo: .venv/installed
	$(BIN)/host send docs/photos/astronaut.jpg --port sim
	@echo
	@echo "That was docs/photos/astronaut.jpg as a 128x64 OLED shows it: the real firmware, on a simulated Pico."
	@echo "Next, try one of these, and then docs/first-steps.md for a real board:"
	@echo "  $(BIN)/host preview docs/photos/astronaut.jpg"
	@echo "  $(BIN)/host send YOUR-PHOTO.jpg --port sim --board pico-epaper-2.13 --save display.png"

test: lint
	$(BIN)/pytest -q -n auto

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-cache
	$(BIN)/mypy
	$(BIN)/mypy --config-file firmware/mypy.ini

test-rp2040: .venv/installed-dev
	$(BIN)/pytest -q -n auto -m rp2040

test-esp32: .venv/installed-dev
	$(BIN)/pytest -q -rs -m esp32

test-browser: .venv/installed-dev
	$(BIN)/pytest -q -rs -m browser

test-wheels: .venv/installed-dev
	$(BIN)/python -m tests.project.wheels

soak: .venv/installed-dev
	$(BIN)/python -m tests.link.soak
	$(BIN)/python -m tests.network.soak
	$(BIN)/python -m tests.files.fuzz

bench: .venv/installed-dev
	$(BIN)/python -m tests.bench host

bench-rp2040: .venv/installed-dev
	$(BIN)/python -m tests.bench rp2040

docs: .venv/installed-dev
	for script in docs/generate/*.py; do $(BIN)/python $$script || exit 1; done

fonts: .venv/installed-dev
	$(BIN)/python -m fonts.make

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/pip install -q --disable-pip-version-check --prefer-binary -e .
	touch $@

# MicroPython's stubs replace the standard library's, so they get a folder of their own.
.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/pip install -q --disable-pip-version-check --prefer-binary -e '.[dev]'
	$(BIN)/pip install -q --disable-pip-version-check --upgrade --target .venv/stubs micropython-rp2-stubs==1.29.0.post1
	touch $@ .venv/installed
