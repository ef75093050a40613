# shellcheck shell=bash
# Sourced by the other scripts. Each `need_` function installs one tool if it is missing, and puts it
# on PATH. Tools go into $SRML_TOOLS, except for the few that come from the system's packages.

TOOLS=${SRML_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/srml-tools}
mkdir -p "$TOOLS/bin"
PATH=$TOOLS/bin:$PATH

# Runs a command in the folder $TOOLS/NAME, unless that has succeeded before.
once() {
  local folder=$TOOLS/$1
  shift
  [ -e "$folder/.done" ] && return
  rm -rf "$folder"
  mkdir -p "$folder"
  (cd "$folder" && "$@")
  touch "$folder/.done"
}

# For programs whose own makers publish them on PyPI.
need_wheel() {
  once "$1-$2" python3 -m pip install --quiet --no-deps --target . "$1==$2"
  PATH=$TOOLS/$1-$2/bin:$PATH
}

# Installs conda-forge's build of a program, and with it any further packages, in $TOOLS/NAME-VERSION/prefix.
conda_forge() {
  if [ ! -e "$TOOLS/$1-$2/.done" ] && ! command -v micromamba >/dev/null; then
    echo "error: micromamba is needed, to fetch $1 $2 from conda-forge; install it and try again" >&2
    return 1
  fi
  once "$1-$2" micromamba create --quiet --yes --prefix "$TOOLS/$1-$2/prefix" \
    --override-channels --channel conda-forge "$1=$2" "${@:3}"
}

# Only the program itself goes on PATH, since its libraries bring programs that would hide the system's.
need_program() {
  conda_forge "$1" "$2"
  ln -sf "$TOOLS/$1-$2/prefix/bin/$1" "$TOOLS/bin/$1"
}

need_package() {
  local program=$1
  shift
  command -v "$program" >/dev/null && return
  if [ "$(id -u)" != 0 ] || ! command -v apt-get >/dev/null; then
    echo "error: $program is needed; install it (Debian: $*)" >&2
    return 1
  fi
  # Two scripts may run at once, and apt would refuse the second.
  flock /var/lock/srml-apt sh -c 'apt-get update -qq && apt-get install -qq -y --no-install-recommends "$@"' - "$@"
}

need_node() {
  [ "$(node --version 2>/dev/null | cut -d. -f1)" = v24 ] && return
  conda_forge nodejs 24.16.0
  ln -sf "$TOOLS"/nodejs-24.16.0/prefix/bin/{node,npm} "$TOOLS/bin/"
}

need_extension_packages() {
  need_node
  [ editors/vscode/node_modules/.package-lock.json -nt editors/vscode/package-lock.json ] ||
    (cd editors/vscode && npm ci --ignore-scripts)
}

# The oldest series that the plugin supports, and the newest.
# shellcheck disable=SC2034
NEOVIM_VERSIONS=(0.11.7 0.12.2)

need_neovim() {
  conda_forge nvim "$1"
  # shellcheck disable=SC2034
  NEOVIM_HOME=$TOOLS/nvim-$1/prefix
}

install_code_server() {
  local node_home
  node_home=$(node --print 'path.resolve(process.execPath, "../..")')
  npm install --prefix . --ignore-scripts --save-exact code-server@4.139.1 &&
    cd node_modules/code-server/lib/vscode &&
    npm install --omit=dev --ignore-scripts &&
    npm_config_nodedir=$node_home CPATH=$node_home/include npm rebuild @vscode/spdlog @vscode/native-watchdog
}

# VS Code as a web page, which a browser can be made to drive.
need_vscode() {
  need_node
  need_package chromium chromium fonts-dejavu-core
  need_package git git
  need_package rsvg-convert librsvg2-bin
  once code-server-4.139.1 install_code_server
  export CODE_SERVER=$TOOLS/code-server-4.139.1/node_modules/code-server/out/node/entry.js
}

need_crate() {
  # Unoptimised, since these build for far longer than they run.
  once "$1-$2" cargo install --quiet --debug --locked --root . "$1@$2" "${@:3}"
  PATH=$TOOLS/$1-$2/bin:$PATH
}
