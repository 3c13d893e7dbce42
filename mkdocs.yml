site_name: wilfian
site_description: Count pattern-avoiding permutations, with proved formulas where they exist
use_directory_urls: false
theme:
  name: readthedocs
  highlightjs: false
validation:
  omitted_files: warn
  anchors: warn
nav:
  - Tutorial:
      - index.md
      - migrating.md
  - Tasks:
      - jobs.md
      - notations.md
      - describing.md
      - counting.md
      - sampling.md
      - guessing.md
      - comparing.md
      - exports.md
  - Methods:
      - transfer.md
      - occurrences.md
      - schemes.md
      - automata.md
      - simples.md
      - specifications.md
      - amalgams.md
      - weights.md
      - sieves.md
      - series.md
      - means.md
      - theorems.md
      - certificates.md
      - solutions.md
  - Reference:
      - reference.md
      - atlas.md
      - records.md
      - benchmarks.md
      - code.md
