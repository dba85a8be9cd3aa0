site_name: lcgrand
site_dir: build/site
use_directory_urls: false # so that the pages also open from disk
strict: true
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

exclude_docs: |
  site_hooks.py
  __pycache__/
hooks: [docs/site_hooks.py]

theme:
  name: material
  font: false
  features: [navigation.sections, content.code.copy]

markdown_extensions:
  - tables
  - pymdownx.betterem: { smart_enable: all } # 2**31 is no emphasis
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: { permalink: true }

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            allow_inspection: false
            docstring_style: numpy
            docstring_section_style: list
            filters: ["!^_"]
            members_order: alphabetical
            merge_init_into_class: true
            separate_signature: true
            line_length: 78
            show_bases: false
            show_if_no_docstring: true
            show_overloads: false
            show_root_heading: true
            show_signature_annotations: true
            show_source: false
            show_symbol_type_heading: true

nav:
  - Home: index.md
  - Tutorial: tutorial.md
  - Algorithms: algorithms.md
  - Guide:
      - drop-in.md
      - Fast paths: generator.md
      - engines.md
      - samplers.md
      - parallel.md
      - Porting: porting.md
      - Finding a generator: finding.md
      - analysis.md
      - command.md
      - ecosystem.md
  - Reference:
      - reference/lcgrand.md
      - reference/engines.md
      - reference/samplers.md
      - reference/classic.md
      - reference/analysis.md
  - Evidence:
      - speed.md
      - quality.md
      - verification.md
  - Project:
      - architecture.md
      - CONTRIBUTING.md
      - changelog.md
      - credits.md
