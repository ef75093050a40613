# shellcheck shell=bash
# Sourced after tools.sh. The platforms that get packages, and what it takes to compile for each.

# These are VS Code's names for them.
# shellcheck disable=SC2034
PLATFORMS=(linux-x64 linux-arm64 darwin-x64 darwin-arm64 win32-x64)

target_of() {
  case $1 in
  linux-x64) echo x86_64-unknown-linux-gnu ;;
  linux-arm64) echo aarch64-unknown-linux-gnu ;;
  darwin-x64) echo x86_64-apple-darwin ;;
  darwin-arm64) echo aarch64-apple-darwin ;;
  win32-x64) echo x86_64-pc-windows-gnu ;;
  esac
}

# The tags by which pip picks a wheel. They state the oldest systems that scripts/release builds for.
wheel_tag_of() {
  case $1 in
  linux-x64) echo manylinux2014_x86_64 ;;
  linux-arm64) echo manylinux2014_aarch64 ;;
  darwin-x64) echo macosx_11_0_x86_64 ;;
  darwin-arm64) echo macosx_11_0_arm64 ;;
  win32-x64) echo win_amd64 ;;
  esac
}

case $(rustc --print host-tuple) in
x86_64-*-linux-*) THIS_PLATFORM=linux-x64 ;;
aarch64-*-linux-*) THIS_PLATFORM=linux-arm64 ;;
x86_64-apple-darwin) THIS_PLATFORM=darwin-x64 ;;
aarch64-apple-darwin) THIS_PLATFORM=darwin-arm64 ;;
x86_64-pc-windows-*) THIS_PLATFORM=win32-x64 ;;
*) THIS_PLATFORM= ;;
esac

version() {
  cargo pkgid --package srml | sed 's/.*[#@]//'
}

package_name() {
  echo "srml-$(version)-$1"
}

has_standard_library() {
  compgen -G "$(rustc --print target-libdir --target "$1")/libstd-*" >/dev/null
}

# Runs a Cargo command for a target: `for_target TARGET cargo clippy`. Where rustup cannot fetch the
# target's standard library, Cargo builds it from source, with conda-forge's copy of this same Rust.
for_target() {
  local target=$1 version
  shift
  if ! has_standard_library "$target" && ! rustup --quiet target add "$target"; then
    version=$(rustc --version | cut -d' ' -f2)
    echo "note: the standard library for $target is built from source" >&2
    conda_forge rust "$version" "rust-src=$version"
    # The library's calls into Windows' DLLs need this tool, even for a mere check.
    if [[ $target == *-windows-gnu ]]; then need_package x86_64-w64-mingw32-dlltool binutils-mingw-w64-x86-64; fi
    mkdir -p "$TOOLS/rust-$version/bin"
    ln -sf "$TOOLS/rust-$version"/prefix/bin/{rustc,cargo,cargo-clippy,clippy-driver} "$TOOLS/rust-$version/bin/"
    set -- env "PATH=$TOOLS/rust-$version/bin:$PATH" RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=std,panic_unwind "$@"
  fi
  "$@"
}

# A Mac or a Windows machine builds its own package with its own linker.
is_linked_by_zig() {
  [[ $1 != "$THIS_PLATFORM" || $1 == linux-* ]]
}

# Zig links for every platform, and knows what each version of their system libraries offers.
need_zig() {
  need_wheel ziglang 0.17.1
  ZIG_HOME=$TOOLS/ziglang-0.17.1/ziglang
  export CARGO_ZIGBUILD_ZIG_PATH=$ZIG_HOME/zig
  need_wheel cargo-zigbuild 0.24.1
}
