name: build

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  check:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
      # The last one listed is the default.
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: |
            25
            17
      # The report's tests start Chromium, whose sandbox this setting of Ubuntu's would stop.
      - run: sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0
      - run: JAVA25_HOME=$JAVA_HOME_25_X64 .ci/run

  release:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: 17
      - name: Take the signing key, if this is a tag and there is one
        if: github.ref_type == 'tag'
        env:
          KEY: ${{ secrets.SIGNING_KEY }}
        run: |
          [[ -n $KEY ]] || exit 0
          gpg --batch --import <<<"$KEY"
          key=$(gpg --list-secret-keys --with-colons | awk -F : '$1 == "fpr" && !seen++ { print $10 }')
          echo "DJPLUS_SIGNING_KEY=$key" >>"$GITHUB_ENV"
      - run: ./release
        env:
          DJPLUS_RUST: rustup
          DJPLUS_URL: ${{ github.server_url }}/${{ github.repository }}
          DJPLUS_SIGNING_PASSPHRASE: ${{ github.ref_type == 'tag' && secrets.SIGNING_PASSPHRASE || '' }}
      - uses: actions/upload-artifact@v7
        with:
          name: release
          path: build/release
          if-no-files-found: error

  # The one jar must load its library, and walk the same suite, on the real systems.
  walk:
    needs: release
    strategy:
      fail-fast: false
      matrix:
        java: [17, 25]
        system:
          - {runner: ubuntu-24.04, platform: linux-x86_64}
          - {runner: ubuntu-24.04-arm, platform: linux-aarch64}
          - {runner: macos-26-intel, platform: macos-x86_64}
          - {runner: macos-26, platform: macos-aarch64}
          - {runner: windows-2025, platform: windows-x86_64}
    runs-on: ${{ matrix.system.runner }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: ${{ matrix.java }}
      - uses: actions/download-artifact@v8
        with:
          name: release
          path: downloads
      - name: Unpack
        run: |
          cd downloads
          for file in *-gw.zip djplus-*-${{ matrix.system.platform }}.*; do
            if [[ $file == *.zip ]]; then unzip -q "$file"; else tar -xzf "$file"; fi
          done
          mv djplus-*-${{ matrix.system.platform }}/ ../command
          mv djplus-*/ '../dj plus'
      - name: Walk with gw.cmd
        if: runner.os == 'Windows'
        shell: cmd
        run: call "dj plus\gw.cmd" offline -m examples\shop.json "djplus(edge_pair_coverage(100))" > walk.txt
      - name: Walk with gw
        if: runner.os != 'Windows'
        run: |
          'dj plus/gw' offline -m examples/shop.json 'djplus(edge_pair_coverage(100))' >walk.txt
      - run: test "$(grep -c '"e_' walk.txt)" = 53
      - run: command/djplus plan examples/shop.json --criterion edge-pair | grep '53 edges'

  walk-on-musl:
    needs: release
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
      - uses: actions/download-artifact@v8
        with:
          name: release
          path: downloads
      - run: |
          unzip -q downloads/*-gw.zip
          docker run --rm --volume "$PWD:/work" --workdir /work eclipse-temurin:25-jre-alpine \
            djplus-*/gw offline -g examples/shop.json >walk.txt
          test "$(grep -c '"e_' walk.txt)" = 53

  source-on-windows:
    runs-on: windows-2025
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: 17
      - run: gradlew.bat publishToMavenLocal
        shell: cmd
      - run: mvn --batch-mode --file examples/maven test

  publish:
    if: github.ref_type == 'tag'
    needs: [check, walk, walk-on-musl, source-on-windows]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          name: release
      - name: Attach the files to a release, if they have the tag's version
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          test -f "djplus-${GITHUB_REF_NAME#v}-gw.zip"
          gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes djplus-* SHA256SUMS*
