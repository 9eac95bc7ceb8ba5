version: 2
project_name: permctl

before:
  hooks:
    - go run ./internal/dev/mangen .build/man

builds:
  - env: [CGO_ENABLED=0]
    goos: [linux, darwin, windows]
    goarch: [amd64, arm64]
    flags: [-trimpath]
    ldflags: ["-s -w -X main.version={{ .Version }}"]
    mod_timestamp: "{{ .CommitTimestamp }}"

archives:
  - formats: [tar.gz]
    format_overrides:
      - {goos: windows, formats: [zip]}
    files:
      - README.md
      - docs/*
      - completions/*
      - testdata/team.yaml
      - testdata/agency.yaml
      - testdata/team-answers.csv
      - testdata/people.csv
      - testdata/team.csv
      - testdata/roles.csv
      - testdata/xano-grid.txt
      - testdata/xano-me.json
      - {src: .build/man/*, dst: man, strip_parent: true}

nfpms:
  - formats: [deb, rpm]
    maintainer: The permctl developers
    description: Manages and explains role-based access for a Xano instance. Not made by Xano.
    scripts:
      postinstall: .packaging/postinstall.sh
      preremove: .packaging/preremove.sh
      postremove: .packaging/postremove.sh
    contents:
      - {src: .packaging/permctl.service, dst: /usr/lib/systemd/system/permctl.service, file_info: {mode: 0644}}
      - {src: completions/permctl.bash, dst: /usr/share/bash-completion/completions/permctl}
      - {src: completions/permctl.fish, dst: /usr/share/fish/vendor_completions.d/permctl.fish}
      - {src: completions/_permctl, dst: /usr/share/zsh/vendor-completions/_permctl, packager: deb}
      - {src: completions/_permctl, dst: /usr/share/zsh/site-functions/_permctl, packager: rpm}
      - {src: .build/man/*, dst: /usr/share/man/man1/, file_info: {mode: 0644}}
      - {src: README.md, dst: /usr/share/doc/permctl/README.md}
      - {src: docs/*, dst: /usr/share/doc/permctl/docs/}

checksum:
  name_template: checksums.txt

changelog:
  disable: true

release:
  disable: true
