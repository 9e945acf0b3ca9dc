# Tests and lints every change, and publishes main once it has passed.
# In the repository's settings, set Pages → Source to "GitHub Actions".
name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ci-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  check:
    runs-on: ubuntu-latest
    # Debian has every program that the tests use. With a fixed Rust, a new lint cannot fail old code.
    container: rust:1.95-bookworm
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
      - uses: actions/cache@v5
        with:
          path: ~/.cache/unfold
          key: tools-${{ hashFiles('crates/xtask/src/setup/*.rs') }}
      - uses: Swatinem/rust-cache@v2
      - run: cargo xtask test
      - run: cargo xtask lint
        if: ${{ !cancelled() }}
      - uses: actions/upload-artifact@v7
        if: failure()
        with:
          name: screenshots
          path: target/screenshots
          if-no-files-found: ignore
      # The very site that the browser tests have run against.
      - uses: actions/upload-pages-artifact@v5
        with:
          path: dist

  deploy:
    needs: check
    if: github.ref == 'refs/heads/main' && github.event_name != 'pull_request'
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
