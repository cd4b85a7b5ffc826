# shellcheck shell=bash
# Builds the library and the command for any platform, on Linux. Needs gradle/tools.sh, and runs in the checkout.

# Each platform, as the jar names it, and its Rust target. After the dot is the oldest glibc that Zig links against.
declare -A targets=(
    [linux-x86_64]=x86_64-unknown-linux-gnu.2.17
    [linux-aarch64]=aarch64-unknown-linux-gnu.2.17
    [linux-musl-x86_64]=x86_64-unknown-linux-musl
    [windows-x86_64]=x86_64-pc-windows-gnu
    [macos-x86_64]=x86_64-apple-darwin
    [macos-aarch64]=aarch64-apple-darwin
)
cross=$PWD/target/cross

# use_debian_rust: puts Debian's Rust first on the PATH. It has the source of the standard library, and so builds for
# any target. It is unpacked and not installed, since it would shadow the default Rust.
use_debian_rust() {
    local rust=$cross/rust
    if [[ ! -d $rust ]]; then
        say "unpacking Debian's Rust in $rust"
        unpack_packages "$rust" rustc-web cargo-web rust-web-src
    fi
    local libraries=("$rust"/usr/lib/*-linux-gnu)
    export LD_LIBRARY_PATH=${libraries[0]}${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
    # rustc strips a macOS binary with rust-objcopy, which is LLVM's, and which Debian's Rust leaves to the default one.
    if [[ ! -x $rust/usr/bin/rust-objcopy ]]; then
        local sysroot
        sysroot=$(rustc --print sysroot)
        printf '#!/usr/bin/env bash\nLD_LIBRARY_PATH=%q exec %q "$@"\n' "$sysroot/lib" \
            "$(rustc --print target-libdir)/../bin/rust-objcopy" >"$rust/usr/bin/rust-objcopy"
        chmod +x "$rust/usr/bin/rust-objcopy"
    fi
    export PATH=$rust/usr/bin:$PATH RUSTC_BOOTSTRAP=1
}

# has_rustup_target TARGET: whether rustup is to be used, and has the target or can add it.
has_rustup_target() {
    case ${DJPLUS_RUST:-} in
        rustup) rustup target add "$1" >&2 || die "rustup cannot add $1. Unset DJPLUS_RUST to use Debian's Rust." ;;
        debian) return 1 ;;
        # Once Debian's Rust is here it stays in use, since a change of compiler builds everything again.
        '') [[ ! -d $cross/rust ]] && command -v rustup >/dev/null && rustup target add "$1" >&2 ;;
        *) die "DJPLUS_RUST is rustup or debian, not '$DJPLUS_RUST'" ;;
    esac
}

# cross_build PLATFORM FOLDER: builds the library and the command, and copies them into FOLDER.
cross_build() (
    local target=${targets[$1]} folder=$2 build=(cargo-zigbuild zigbuild) files=(libdjplus.so djplus) options=()
    local triple=${target%%.*}
    need_cargo
    case $1 in
        windows-*)
            need x86_64-w64-mingw32-gcc gcc-mingw-w64-x86-64-win32
            build=(cargo build) files=(djplus.dll djplus.exe)
            ;;
        macos-*) files=(libdjplus.dylib djplus) ;;
    esac
    use_venv "$cross/venv" packaging/requirements.txt
    if ! has_rustup_target "$triple"; then
        use_debian_rust
        options=(-Zbuild-std)
    fi

    export MACOSX_DEPLOYMENT_TARGET=11.0
    # Where the C library is linked statically, rustc builds no shared library, and only warns.
    export CARGO_TARGET_X86_64_UNKNOWN_LINUX_MUSL_RUSTFLAGS='-C target-feature=-crt-static'
    # Either would replace that flag, and might tie a release to this machine's processor.
    unset RUSTFLAGS CARGO_ENCODED_RUSTFLAGS
    "${build[@]}" --release --locked --target-dir "$cross" --target "$target" "${options[@]}"
    mkdir -p "$folder"
    cp -p "${files[@]/#/$cross/$triple/release/}" "$folder"
    # The profile's `strip` leaves MinGW's table of symbols, which is half of each file.
    [[ $1 != windows-* ]] || x86_64-w64-mingw32-strip "${files[@]/#/$folder/}"
)
