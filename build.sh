#!/usr/bin/env bash
# Builds and tests Hornbeam on Debian 12. Run it with --help for the commands.
set -euo pipefail
cd "$(dirname "$0")"

usage() {
  cat <<'END'
usage: ./build.sh [COMMAND]

  build      (default) a release in build/bin and build/lib
  demo       build, then verify two examples
  test       build, then run the unit tests and the lit tests
  lint       clang-format, clang-tidy, shellcheck, flake8 and mypy
  sanitize   the tests under ASan and UBSan, in build-sanitize
  llvm22     the tests with LLVM 22, in build-llvm22

Each command first installs the packages that it needs and that are missing.
END
}

install_missing() {
  local missing=() package as_root=()
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian; make sure that you have: $*"
    return
  fi
  for package in "$@"; do
    [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  echo "Installing missing packages: ${missing[*]}"
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# configure FOLDER LLVM_VERSION [CMAKE_FLAG...]
configure() {
  local folder=$1 llvm=$2
  shift 2
  install_missing cmake ninja-build ccache g++ python3 libz3-dev libgmp-dev \
    libppl-dev libgtest-dev zlib1g-dev libzstd-dev libxml2-dev \
    "clang-$llvm" "llvm-$llvm-dev" "llvm-$llvm-tools"
  cmake -S . -B "$folder" -G Ninja --log-level=WARNING \
    -DCMAKE_C_COMPILER="clang-$llvm" -DCMAKE_CXX_COMPILER="clang++-$llvm" \
    -DCMAKE_CXX_COMPILER_LAUNCHER=ccache -DHORNBEAM_LLVM_VERSION="$llvm" \
    -DHORNBEAM_WERROR=ON "$@"
}

# run_tests FOLDER LLVM_VERSION [CMAKE_FLAG...]
run_tests() {
  # The tests compile 32-bit programs, and confirm violations with sanitizers.
  install_missing "libclang-rt-$2-dev"
  [[ $(uname -m) != x86_64 ]] || install_missing gcc-multilib
  configure "$@"
  cmake --build "$1" --target all hornbeam-unit-tests
  ctest --test-dir "$1" --output-on-failure
}

build() {
  configure build 19
  cmake --build build
}

# show EXPECTED_STATUS FILE
show() {
  local status=0
  printf '\n$ hornbeam %s\n' "$2"
  build/bin/hornbeam "$2" || status=$?
  ((status == $1))
}

# With relative paths in its keys, ccache also serves other clones.
export CCACHE_BASEDIR=$PWD

case ${1:-build} in
build) build ;;
demo)
  build
  show 0 docs/examples/proved.c
  show 1 docs/examples/violated.c
  ;;
test) run_tests build 19 ;;
lint)
  install_missing clang-format-19 clang-tidy-19 shellcheck flake8 mypy git
  configure build 19
  python3 utils/lint.py build
  ;;
sanitize)
  run_tests build-sanitize 19 -DCMAKE_BUILD_TYPE=Debug \
    -DCMAKE_CXX_FLAGS="-O1 -fsanitize=address,undefined -fno-sanitize-recover=all" \
    -DHORNBEAM_PLUGIN=OFF
  ;;
llvm22) run_tests build-llvm22 22 ;;
-h | --help) usage ;;
*)
  usage >&2
  exit 2
  ;;
esac
