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
  campaign   the long differential tests, and the planted mistakes
  fuzz [S]   each reader under libFuzzer for S seconds (default: 600)
  package    a .deb in build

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
    libcadical-dev libppl-dev libgtest-dev zlib1g-dev libzstd-dev libxml2-dev \
    libtomlplusplus-dev "clang-$llvm" "llvm-$llvm-dev" "llvm-$llvm-tools" \
    "libclang-$llvm-dev"
  # A compiler given with -D that moves in the PATH makes CMake drop all options.
  CC=clang-$llvm CXX=clang++-$llvm \
    cmake -S . -B "$folder" -G Ninja --log-level=WARNING \
    -DCMAKE_CXX_COMPILER_LAUNCHER=ccache -DHORNBEAM_LLVM_VERSION="$llvm" \
    -DHORNBEAM_WERROR=ON "$@"
}

# build_tests FOLDER LLVM_VERSION [CMAKE_FLAG...]
build_tests() {
  # The tests compile 32-bit programs, and confirm violations with sanitizers.
  install_missing "libclang-rt-$2-dev" "lld-$2" autoconf automake libtool \
    make meson graphviz chromium slurm-wlm munge csmith libcsmith-dev cvc5 z3
  [[ $(uname -m) != x86_64 ]] || install_missing gcc-multilib
  configure "$@"
  cmake --build "$1" --target all test-programs
}

run_tests() {
  build_tests "$@"
  ctest --test-dir "$1" --output-on-failure
}

campaign() {
  build_tests build 19
  export PATH=$PWD/build/bin:$PWD/build/test:/usr/lib/llvm-19/bin:$PATH
  test/Campaign/campaign.py exhaustive 500 --timeout=0.5
  test/Campaign/campaign.py csmith 150 --timeout=0.5
  test/Campaign/campaign.py memory 300
  test/Campaign/campaign.py threads 2020 --timeout=0.5
  test/Campaign/campaign.py horn 10100
  test/Campaign/mutants.py build
}

# fuzz SECONDS [READER...]
fuzz() {
  local seconds=$1 readers=("${@:2}") reader
  ((${#readers[@]})) || readers=(smtlib clp certificate)
  install_missing libclang-rt-19-dev
  configure build-fuzz 19 -DCMAKE_BUILD_TYPE=None \
    -DCMAKE_CXX_FLAGS="$sanitizers -fsanitize=fuzzer-no-link"
  cmake --build build-fuzz --target hornbeam-fuzzer
  for reader in "${readers[@]}"; do
    mkdir -p "build-fuzz/$reader"
    HORNBEAM_READER=$reader build-fuzz/test/hornbeam-fuzzer -timeout=20 \
      -max_total_time="$seconds" -artifact_prefix=build-fuzz/ \
      "build-fuzz/$reader" "test/Fuzz/$reader"
  done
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
export CCACHE_BASEDIR=$PWD PYTHONDONTWRITEBYTECODE=1
sanitizers="-O1 -fsanitize=address,undefined -fno-sanitize-recover=all"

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
  export LSAN_OPTIONS=suppressions=$PWD/test/Inputs/leaks.supp:print_suppressions=0
  run_tests build-sanitize 19 -DCMAKE_BUILD_TYPE=None \
    -DCMAKE_CXX_FLAGS="$sanitizers" -DHORNBEAM_PLUGIN=OFF
  ;;
llvm22) run_tests build-llvm22 22 ;;
campaign) campaign ;;
fuzz) fuzz "${2:-600}" "${@:3}" ;;
package)
  install_missing dpkg-dev file
  build
  cmake --build build --target package
  ;;
-h | --help) usage ;;
*)
  usage >&2
  exit 2
  ;;
esac
