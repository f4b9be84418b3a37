# A tag such as v0.3.0 builds every package, tries each on its own system, and drafts a release with them.
name: release
on:
  push:
    tags: ["v*"]
permissions:
  contents: read

jobs:
  package:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-dotnet@v6
        with: { dotnet-version: 10.0.x }
      - name: The tag is the version
        run: grep -F "<Version>${GITHUB_REF_NAME#v}</Version>" Directory.Build.props
      - uses: actions/setup-python@v7
        with: { python-version: "3.13" }
      - uses: r-lib/actions/setup-r@v2
      - run: python -m pip install build "setuptools>=77"
      - run: PYTHON=python tools/package
      - uses: actions/upload-artifact@v7
        with: { name: packages, path: artifacts }

  try:
    needs: package
    strategy:
      fail-fast: false
      matrix:
        include:
          - { system: ubuntu-24.04, rid: linux-x64, wheel: manylinux*x86_64 }
          - { system: ubuntu-24.04-arm, rid: linux-arm64, wheel: manylinux*aarch64 }
          - { system: macos-15, rid: osx-arm64, wheel: macosx*arm64 }
          - { system: macos-15-intel, rid: osx-x64, wheel: macosx*x86_64 }
          - { system: windows-2025, rid: win-x64, wheel: win_amd64 }
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with: { python-version: "3.13" }
      - uses: actions/download-artifact@v8
        with: { name: packages, path: artifacts }
      - run: python -m pip install artifacts/mtlsi-*-${{ matrix.wheel }}.whl
        shell: bash
      - run: mtlsi verify specs/meats.yaml
      - run: python -c "import mtlsi, pandas; print(mtlsi.run('specs/meats.yaml', pandas.read_csv('specs/meats/meats.csv')))"
        env: { PYTHONUTF8: "1" }
      - uses: r-lib/actions/setup-r@v2
        with: { use-public-rspm: true }
      - name: The R package installs, and its own program runs a formula
        run: Rscript tools/release/try-package.R artifacts/mtlsi_*_${{ matrix.rid }}.tar.gz
        shell: bash

  draft:
    needs: try
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with: { name: packages, path: artifacts }
      - run: gh release create "$GITHUB_REF_NAME" artifacts/* --draft --title "$GITHUB_REF_NAME" --notes "See CHANGELOG.md."
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
