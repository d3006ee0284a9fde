# The manual, as Zensical builds it.
site_name: lapbtw
site_description: "Minimum linear arrangement: good orders, lower bounds and proofs of optimality"
# The built site can then be read from its files, without a server.
use_directory_urls: false

nav:
  - Home: index.md
  - Learn:
      - tutorial.md
      - heatmaps.md
      - concepts.md
  - Recipes:
      - recipes/sparse-matrix.md
      - recipes/arc-diagram.md
      - recipes/treebank.md
      - recipes/orbitals.md
      - recipes/long-run.md
  - Reference:
      - cli.md
      - reference.md
      - api.md
      - embedding.md
      - formats.md
      - tables.md
      - signed.md
      - seriation.md
      - batch.md
      - long-runs.md
      - certificates.md
  - Internals:
      - method.md
      - benchmarks.md
      - architecture.md

# With --strict, each of these fails the build. tests/test_docs.py checks the list of pages.
validation:
  invalid_links: true
  invalid_link_anchors: true

theme:
  # The reader's own fonts, so that a page loads nothing from another site.
  font: false
  features: [content.code.copy, navigation.footer, navigation.sections, search.highlight]
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
    - media: "(prefers-color-scheme: dark)"
      scheme: slate

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          # The source is parsed and never imported, so the manual builds without Rust.
          paths: [python]
          options:
            allow_inspection: false
            docstring_style: numpy
            # An exception's *args are inherited, so the parser finds no signature for them.
            docstring_options: {warn_missing_types: false, warn_unknown_params: false}
            docstring_section_style: list
            filters: ["!^_"]
            heading_level: 3
            members_order: source
            separate_signature: true
            show_root_full_path: false
            show_root_heading: true
            show_source: false
