site_name: nlscore
site_description: Sort, compare, upper-case and convert text as a chosen Windows release does
use_directory_urls: false
exclude_docs: |
  /generated/
  *.py

theme:
  name: readthedocs
  highlightjs: false
  navigation_depth: 3
extra_css: [style.css]

validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn

hooks: [docs/generate.py]

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [src]
          options:
            docstring_style: null
            extensions: [docs/generate.py]
            filters: ["!^_"]
            members_order: [__all__, source]
            merge_init_into_class: true
            show_labels: false
            show_if_no_docstring: true
            show_root_heading: true
            show_signature_annotations: true
            show_source: false

markdown_extensions:
  - pymdownx.highlight: {noclasses: true, pygments_style: friendly}
  - pymdownx.snippets: {base_path: [docs, .], check_paths: true}
  - pymdownx.superfences
  - toc: {permalink: true, toc_depth: 3}

nav:
  - Start:
      - Overview: index.md
      - glossary.md
      - upgrading.md
  - Guides:
      - guides/leave-sql-server.md
      - guides/keep-a-collation.md
      - guides/sort-as-explorer.md
      - guides/compare-releases.md
      - guides/add-a-release.md
      - guides/read-an-old-disk.md
      - guides/port-a-program.md
  - Topics:
      - topics/command.md
      - topics/collators.md
      - topics/exactness.md
      - topics/files.md
      - topics/reports.md
      - topics/audit.md
      - topics/sql-server.md
      - topics/destinations.md
      - topics/casing.md
      - topics/code-pages.md
      - topics/domain-names.md
      - topics/uca.md
      - topics/integrations.md
      - topics/tables.md
      - topics/plugins.md
      - topics/limits.md
  - Reference:
      - reference/command.md
      - reference/library.md
      - reference/conversion.md
      - reference/reports.md
      - reference/integrations.md
      - reference/hooks.md
  - Evidence:
      - evidence/collation.md
      - evidence/conversion.md
      - evidence/windows.md
      - evidence/performance.md
  - architecture.md
