# `make docs` builds this into site/, which opens from disk and loads nothing from elsewhere.
site_name: Coilwatch
strict: true
use_directory_urls: false

theme:
  name: readthedocs
  highlightjs: false
  navigation_depth: 2

extra_css: [style.css]

validation:
  omitted_files: warn
  anchors: warn
  unrecognized_links: warn

# Search is left out, because it needs a web server.
plugins:
  - mkdocstrings:
      handlers:
        python:
          options:
            preload_modules: [engine, reports, rul_models, signatures]
            extensions: [docs/public_names.py]
            docstring_style: numpy
            docstring_options: {warn_missing_types: false}
            show_root_toc_entry: false
            show_source: false
            show_bases: false

markdown_extensions:
  - pymdownx.superfences
  - pymdownx.highlight: {use_pygments: false}

hooks: [docs/fences.py, docs/lists.py]
exclude_docs: |
  *.py
  __pycache__/

nav:
  - index.md
  - Guides:
      - guides/engineer.md
      - guides/technician.md
      - guides/planner.md
      - guides/chemist.md
      - guides/administrator.md
      - upgrading.md
  - Diagnosis:
      - input-files.md
      - diagnosis.md
      - electrical-tests.md
      - decisions.md
      - reports.md
      - signatures.md
  - Remaining life:
      - life-models.md
      - temperatures.md
      - laboratory-fits.md
      - replacement-plan.md
  - Running it:
      - store-and-sweeps.md
      - operations.md
      - work.md
      - web-app.md
  - Programming:
      - api.md
      - api-reference.md
      - architecture.md
  - accuracy-and-speed.md
  - lists.md
  - glossary.md
