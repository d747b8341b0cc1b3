version: "2"
linters:
  default: standard
  enable:
    - bodyclose
    - misspell
    - unconvert
  settings:
    misspell:
      ignore-rules:
        - architypes # as classic Jac spells it
    errcheck:
      # A failed write to a terminal or a buffer shows when the output is flushed.
      exclude-functions:
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
