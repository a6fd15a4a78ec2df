format: jb-book
root: chapters/index
parts:
  - caption: The papers
    chapters:
      - file: chapters/scam_2j3k/index.ipynb
        sections:
          - file: chapters/scam_2j3k/model.ipynb
          - file: chapters/scam_2j3k/tuning.ipynb
          - file: chapters/scam_2j3k/findings.ipynb
  - caption: Reference
    chapters:
      - file: chapters/reference/errata.ipynb
      - file: chapters/reference/ledger
      - file: chapters/reference/bibliography
