# Run through .ci/release, which sets the variables and fills .packaging/.
version: 2
project_name: isinglass

snapshot:
  version_template: "{{ .Env.ISINGLASS_VERSION }}"

builds:
  - env: [CGO_ENABLED=0]
    goos: [linux, darwin, windows]
    goarch: [amd64, arm64]
    flags: [-trimpath]
    ldflags: ["-s -w -X isinglass/ui/cli.releaseVersion={{ .Version }}"]
    mod_timestamp: "{{ .CommitTimestamp }}"

archives:
  - name_template: '{{ .ProjectName }}_{{ .Version }}_{{ replace .Os "darwin" "macos" }}_{{ .Arch }}'
    wrap_in_directory: true
    formats: [tar.gz]
    format_overrides:
      - { goos: windows, formats: [zip] }
    files:
      - README.md
      - docs
      - { src: .packaging/THIRD-PARTY-NOTICES.txt, strip_parent: true }
      - { src: .packaging/completions/*, dst: completions, strip_parent: true }
      - { src: .packaging/man/*, dst: man, strip_parent: true }

nfpms:
  - formats: [deb]
    file_name_template: "{{ .ConventionalFileName }}"
    maintainer: "{{ .Env.MAINTAINER }}"
    section: science
    suggests: [bash-completion]
    description: |-
      see and fit sparse Ising models
      A terminal explorer and commands for learning sparse Ising models
      (Boltzmann machines) from binary data with L1 regularisation.
    contents:
      - { src: .packaging/completions/isinglass.bash, dst: /usr/share/bash-completion/completions/isinglass }
      - { src: .packaging/completions/isinglass.fish, dst: /usr/share/fish/vendor_completions.d/isinglass.fish }
      - { src: .packaging/completions/isinglass.zsh, dst: /usr/share/zsh/vendor-completions/_isinglass }
      - { src: .packaging/man/*, dst: /usr/share/man/man1/ }
      - { src: .packaging/THIRD-PARTY-NOTICES.txt, dst: /usr/share/doc/isinglass/copyright }
      - { src: README.md, dst: /usr/share/doc/isinglass/README.md }
      - { src: docs, dst: /usr/share/doc/isinglass/docs, type: tree }

checksum:
  name_template: checksums.txt

changelog:
  disable: true
release:
  disable: true
