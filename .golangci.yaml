version: "2"

run:
  tests: true

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - errorlint
    - exhaustive
    - gochecknoinits
    - gocritic
    - intrange
    - lll
    - misspell
    - nolintlint
    - revive
    - rowserrcheck
    - unconvert
    - unparam
    - usetesting
    - wastedassign
  settings:
    exhaustive:
      default-signifies-exhaustive: true
    lll:
      line-length: 120
      tab-width: 4
    staticcheck:
      # QF1008 would turn answer.PlaceName.String() into answer.String(), which hides what is printed.
      checks: [all, -QF1008]
  exclusions:
    presets: [std-error-handling]
    rules:
      # A row of a test's table reads best on one line.
      - {path: _test\.go, linters: [lll]}

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

formatters:
  enable: [gofmt]
