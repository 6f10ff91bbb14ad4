# The book needs only Python 3.11+, pip and make. tools/with_env.py installs the rest on first use.
# The site, the linters and the tests also need Node.js and npm.
PYTHON ?= python3
RUN := $(PYTHON) tools/with_env.py
BUILD := python -P -m lanchester_build.launch . --strict
NO_SITE := $(RUN) python -m website remove
TEST := pytest -n auto
# These test the book's words and our own scripts, and not how we use a library. The site is always
# built with the locked versions.
SAME_ON_ANY_VERSION := chapters/test_formulas.py installing/test_with_env.py \
  $(addprefix browser/test_,explorer.py new_edition.py) website
LEFT_OUT_FOR_TIME := chapters/test_worked_example.py builder/test_windows.py

.PHONY: book pdf site serve test test-builder test-live test-webkit test-pdf test-install test-lowest test-newest lint lab outputs bench

book: ## Run the notebooks that need it, and build the HTML book
	@$(NO_SITE)
	$(RUN) $(BUILD)

pdf: ## Typeset the book with LaTeX, and link to it from the HTML
	@$(PYTHON) tools/lanchester_build/typeset.py --check
	$(RUN) python -m lanchester_build.typeset
	@$(NO_SITE)
	$(RUN) $(BUILD) -q

site: ## Build the HTML book with cells that run in the reader's browser
	$(RUN) python -m website build

serve: site ## Show that site on this machine alone. PORT=8080 chooses the port
	@$(RUN) python -m website serve $(if $(PORT),--port $(PORT))

test: ## Unit tests, doctests, formulas, browser tests, and nbval on every notebook. CHAPTER=4 narrows it
	$(RUN) $(TEST) --ignore=tests/builder $(if $(CHAPTER),--chapter $(CHAPTER)) $(ARGS)

test-builder: ## Test the builder itself, on small books made for the purpose
	$(RUN) $(TEST) tests/builder $(ARGS)

test-live: site ## Run every live cell in Chromium, and try the site as a reader would
	$(RUN) $(TEST) -m live tests/live $(ARGS)

test-webkit: site ## Try the site in Safari's engine. Needs Debian's webkit2gtk-driver, xvfb and xauth
	xvfb-run -a $(RUN) pytest -m webkit tests/live $(ARGS)

test-pdf: ## Typeset the book from the stored outputs, and read it back
	$(RUN) $(TEST) -m pdf tests/chapters $(ARGS)

test-install: ## Install the wheel in a new environment, and use it outside the checkout
	$(RUN) $(TEST) -m install tests/installing $(ARGS)

test-lowest: ## Test and build on the lowest versions that pyproject.toml allows
	$(RUN) --lowest $(TEST) --no-audits $(addprefix --ignore=tests/,$(SAME_ON_ANY_VERSION) $(LEFT_OUT_FOR_TIME)) $(ARGS)

test-newest: ## nbval and the build, on the newest releases that pyproject.toml allows, pre-releases too
	$(RUN) --newest $(TEST) book $(ARGS)
	$(RUN) --newest $(BUILD) --path-output _build/newest

lint: ## ruff on everything, mypy on the source, eslint and tsc on the scripts in tools/
	$(RUN) ruff check .
	$(RUN) ruff format --check .
	$(RUN) mypy
	$(RUN) python -m website.npm eslint .
	for script in tools/lanchester_build/static/*.js; do \
	  $(RUN) python -m website.npm eslint --stdin < $$script || { echo "in $$script"; exit 1; }; \
	done
	$(RUN) python -m website.npm tsc

lab: ## Open the notebooks in JupyterLab
	$(RUN) --lab jupyter lab book $(ARGS)

outputs: ## Rewrite the stored outputs of all notebooks, or of NOTEBOOKS="..."
	$(RUN) python -m lanchester_build.store_outputs $(NOTEBOOKS)

bench: site ## Time the package beside its peers, then the live cells, and then the edit loop
	$(RUN) python benchmarks/run.py
	$(RUN) python benchmarks/live.py
	$(RUN) python benchmarks/edit_loop.py
