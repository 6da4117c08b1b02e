name: Build

on:
  push:
    branches: [main, master]
    tags: ["*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    name: ${{ matrix.platform }}
    strategy:
      fail-fast: false
      matrix:
        include:
          # A Linux build runs only on systems at least as new as the one that made it.
          - { platform: linux, system: ubuntu-24.04, task: bundle }
          - { platform: windows, system: windows-latest, task: bundle }
          - { platform: macos, system: macos-latest, task: bundle }
          - { platform: web, system: ubuntu-24.04, task: web }
    runs-on: ${{ matrix.system }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
        with:
          lfs: true
          submodules: true

      - name: Install sound and gamepad headers, and a software renderer
        if: matrix.platform == 'linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y pkg-config libasound2-dev libudev-dev libvulkan1 mesa-vulkan-drivers

      - run: rustup update --no-self-update stable && rustup default stable
      - uses: Swatinem/rust-cache@v2
        with:
          key: ${{ matrix.platform }}

      - if: matrix.task == 'bundle'
        run: cargo test

      - name: Install cargo-koma from the Koma that the game uses
        run: |
          manifest="$(cargo metadata --format-version 1 | jq -r '.packages[] | select(.name == "koma") | .manifest_path')"
          cargo install --locked --force --path "${manifest%koma?Cargo.toml*}cli"

      - run: cargo koma ${{ matrix.task }} --out dist

      - uses: actions/upload-artifact@v4
        with:
          name: {{name}}-${{ matrix.platform }}
          # An upload loses the executable bit, so the app goes only inside its zip.
          path: ${{ matrix.platform == 'macos' && 'dist/*.zip' || 'dist' }}
          if-no-files-found: error
