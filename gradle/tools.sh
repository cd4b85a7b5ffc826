# shellcheck shell=bash
# Finds, or installs, the tools that the scripts need. Everything it prints goes to standard error.

say() {
    printf 'djplus: %s\n' "$*" >&2
}

die() {
    say "$@"
    exit 1
}

# apt_install WHAT PACKAGE...: installs the packages that give WHAT, or exits with the command to run.
apt_install() {
    local what=$1 apt=(env LC_ALL=C DEBIAN_FRONTEND=noninteractive apt-get -qq)
    shift
    command -v apt-get >/dev/null ||
        die "$what is missing. Install it with your package manager (Debian's package is: $*)."
    if ((EUID != 0)); then
        sudo -n true 2>/dev/null || die "$what is missing. Run: sudo apt-get install $*"
        apt=(sudo -n "${apt[@]}")
    fi
    say "$what is missing, so it is being installed: apt-get install $*"
    # One source that cannot be reached fails the update, though the others may have the package.
    [[ -n ${apt_updated:-} ]] || when_unlocked "${apt[@]}" update || true
    apt_updated=1
    when_unlocked "${apt[@]}" install -y --no-install-recommends "$@" || die "apt-get install $* failed: $apt_output"
}

# when_unlocked COMMAND...: runs apt, for up to ten minutes while another apt (unattended-upgrades, say) holds a lock.
# apt's own DPkg::Lock::Timeout waits in silence, and not for the lock of the package lists.
when_unlocked() {
    local tries=0
    until apt_output=$("$@" 2>&1 </dev/null); do
        [[ $apt_output == *"Could not get lock"* ]] && ((tries++ < 200)) || return 1
        ((tries > 1)) || say "waiting for another apt to finish"
        sleep 3
    done
}

# unpack_packages FOLDER PACKAGE...: unpacks Debian's packages, and what this machine lacks for them, in a new folder.
unpack_packages() {
    local folder=$1 plan package
    shift
    command -v apt-get >/dev/null || die "these packages of Debian's are needed, and there is no apt-get: $*"
    ((EUID != 0)) || when_unlocked env LC_ALL=C apt-get -qq update || true
    plan=$(LC_ALL=C apt-get --simulate --reinstall --no-install-recommends install "$@") || die "apt does not have $*"
    rm -rf "$folder.new"
    mkdir -p "$folder.new/packages"
    (cd "$folder.new/packages" && awk '$1 == "Inst" { print $2 }' <<<"$plan" |
        xargs apt-get -qq -o APT::Sandbox::User="$(id -un)" download >&2) || die "apt cannot download $*"
    for package in "$folder.new"/packages/*.deb; do
        dpkg --extract "$package" "$folder.new" || die "cannot unpack $package"
    done
    rm -r "$folder.new/packages"
    mv "$folder.new" "$folder"
}

# need COMMAND [PACKAGE]: makes sure that COMMAND is on the PATH.
need() {
    command -v "$1" >/dev/null || apt_install "$1" "${2:-$1}"
}

# Debian's cargo is too old for this crate, so apt is no remedy here.
need_cargo() {
    command -v cargo >/dev/null || PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin
    command -v cargo >/dev/null || die "cargo is missing. Install Rust from https://rustup.rs."
    need cc build-essential
}

need_jdk() {
    [[ -x ${JAVA_HOME:-}/bin/javac ]] || need javac default-jdk-headless
}

# use_venv FOLDER REQUIREMENTS: puts a virtual environment with these Python packages first on the PATH.
use_venv() {
    local venv=$1 wanted=$2
    if ! cmp -s "$wanted" "$venv/requirements.txt"; then
        need python3
        python3 -c 'import ensurepip' 2>/dev/null || apt_install "Python's venv" python3-venv
        say "installing the Python packages of ${wanted#"$PWD"/} in ${venv#"$PWD"/}"
        python3 -m venv --clear "$venv" >&2
        "$venv/bin/pip" install --quiet --disable-pip-version-check -r "$wanted" >&2
        cp "$wanted" "$venv/requirements.txt"
    fi
    PATH=$venv/bin:$PATH
}

# use_python ROOT: the same, with the tests' packages.
use_python() {
    use_venv "$1/build/venv" "$1/tests/e2e/requirements.txt"
}

# run_parts VERB "PART..." [CHOSEN]...: calls VERB_PART for each chosen part, or for all of them.
run_parts() {
    local verb=$1 all part began
    read -ra all <<<"$2"
    shift 2
    (($#)) || set -- "${all[@]}"
    for part; do
        declare -F "${verb}_$part" >/dev/null || die "there is no part called '$part'. Choose from: ${all[*]}"
    done
    for part; do
        began=$SECONDS
        "${verb}_$part"
        say "$verb $part passed in $((SECONDS - began)) s"
    done
}
