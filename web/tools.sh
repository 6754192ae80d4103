# shellcheck shell=bash
# Installs what is missing of the tools that the page needs, under `target`. Its users are in `web`.

tools=$PWD/../target/web-tools

from_conda() {
    local prefix=$tools/$1
    if [[ ! -x $prefix/bin/$1 ]]; then
        command -v micromamba >/dev/null || { echo "install ${*:2}, or micromamba" >&2 && exit 1; }
        micromamba create --yes --quiet --prefix "$prefix" --channel conda-forge "${@:2}"
    fi
    PATH=$prefix/bin:$PATH
}

need_node() {
    command -v npm >/dev/null || from_conda node nodejs
    [[ node_modules/.package-lock.json -nt package-lock.json ]] || npm ci --silent
}

need_wasm() {
    local target=wasm32-unknown-unknown
    if [[ -d $(rustc --print target-libdir --target $target 2>/dev/null) ]]; then
        return
    elif ! command -v micromamba >/dev/null && command -v rustup >/dev/null; then
        rustup target add $target
    else
        from_conda rustc rust=1.96.0 rust-std-$target=1.96.0
    fi
}

need_chromium() {
    if [[ -z ${CHROMIUM:-} ]] && ! command -v chromium >/dev/null; then
        local root=()
        ((EUID == 0)) || root=(sudo)
        "${root[@]}" apt-get update --quiet
        "${root[@]}" apt-get install --quiet --yes --no-install-recommends chromium fonts-dejavu-core
    fi
    CHROMIUM=${CHROMIUM:-$(command -v chromium)}
    export CHROMIUM
}
