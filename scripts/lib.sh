# shellcheck shell=bash
# What the scripts share: installing what is missing, and keeping traffic on loopback.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/onelook
export PATH="$PATH:$CACHE/bin"
cd "$ROOT" || exit

have() { command -v "$1" > /dev/null; }

fail() {
  echo "error: $*" >&2
  exit 2
}

# debian_install WHAT PACKAGE...: installs with apt-get, or says exactly what to install.
debian_install() {
  local what=$1 sudo=()
  shift
  have apt-get || fail "$what is missing. Install it and run this again (on Debian: apt-get install $*)."
  if [ "$(id -u)" != 0 ]; then
    have sudo || fail "$what is missing. As root, run: apt-get install $*"
    sudo=(sudo)
  fi
  echo "Installing $what ($*)" >&2
  "${sudo[@]}" apt-get update -qq
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "$@" > /dev/null
}

# need PROGRAM PACKAGE...
need() {
  local program=$1
  shift
  have "$program" || debian_install "$program" "$@"
}

need_chromium() {
  if have chromium || have chromium-browser; then
    need chromedriver chromium-driver
    need_headless_shell
  # For Google's own Chrome, onelook downloads the matching driver.
  elif ! have google-chrome && ! have google-chrome-stable && [ ! -d "/Applications/Google Chrome.app" ]; then
    debian_install "Chrome or Chromium" chromium chromium-driver chromium-headless-shell fonts-dejavu-core
  fi
}

need_headless_shell() {
  if apt-cache show chromium-headless-shell > /dev/null 2>&1; then need chromium-headless-shell chromium-headless-shell; fi
}

need_firefox() {
  need firefox-esr firefox-esr
  have geckodriver || cargo install geckodriver --version 0.37.1 --locked --debug --root "$CACHE"
}

# need_npm FOLDER: installs the packages pinned in tools/FOLDER.
need_npm() {
  local folder=$ROOT/tools/$1
  need npm nodejs npm
  node -e 'const [major, minor] = process.versions.node.split(".").map(Number); process.exit(major * 100 + minor < 2019 ? 1 : 0)' \
    || fail "Node.js 20.19 or later is needed, and this is $(node --version)."
  if ! cmp -s "$folder/package-lock.json" "$folder/node_modules/.installed"; then
    echo "Installing the npm packages of tools/$1" >&2
    (cd "$folder" && npm ci --ignore-scripts --no-audit --no-fund --loglevel=error >&2)
    cp "$folder/package-lock.json" "$folder/node_modules/.installed"
  fi
}

# need_python FOLDER PACKAGE...: installs them into a folder of their own, and puts that on PYTHONPATH and PATH.
need_python() {
  local folder=$CACHE/$1 stamp
  shift
  need python3 python3
  python3 -m pip --version > /dev/null 2>&1 || debian_install pip python3-pip
  stamp="$(python3 --version) $*"
  if [ "$(cat "$folder/.installed" 2> /dev/null)" != "$stamp" ]; then
    rm -rf "$folder"
    PIP_ROOT_USER_ACTION=ignore python3 -m pip install --quiet --target "$folder" "$@" >&2
    echo "$stamp" > "$folder/.installed"
  fi
  export PYTHONPATH=$folder PATH=$PATH:$folder/bin
}

# libxml2's binding and a JUnit reader.
need_python_readers() { need_python python lxml==5.3.0 junitparser==3.2.0; }

# isolated COMMAND...: runs it in a network namespace that has only loopback, where the system allows one.
# Appium's iOS driver opens a port on every interface, and browsers look up hosts as they start.
isolated() {
  if have unshare && unshare --net true 2> /dev/null; then
    need ip iproute2
    unshare --net bash -c 'ip link set lo up && exec "$@"' isolated "$@"
  else
    "$@"
  fi
}

# built PROFILE: builds the binary, and prints its path.
built() {
  cargo build --locked --profile "$1" --bin onelook >&2
  echo "${CARGO_TARGET_DIR:-$ROOT/target}/${1/dev/debug}/onelook"
}
