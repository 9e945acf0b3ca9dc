#!/bin/sh
# Stands in for the programs that set-up runs, on a Debian 12 that has no firefox-esr and cannot reach
# rustup's server. tests.rs links to this file under each program's name.
# The working folder holds the made-up machine: bin/ is its PATH, and `log` gets every command.

name=${0##*/}
echo "$name $*" >>log

# Debian's Node and npm are in bin/, and upstream's are anywhere else.
is_debian() { [ "${1%/*}" = "$PWD/bin" ]; }
provide() { /bin/mkdir -p "$1" && /bin/ln -sf "$PWD/bin/id" "$1/$2"; }

case "$name $1" in
"id -u") /bin/cat user-id ;;
"sudo "*) exec "$@" ;;
"env "*) exec /usr/bin/env "$@" ;;
"rustup "*) exit 1 ;;
"apt-get install")
  case "$*" in *firefox-esr*) exit 100 ;; esac
  for package; do
    case $package in
    nodejs) provide bin node ;;
    npm) provide bin npm ;;
    graphviz) provide bin dot ;;
    esac
  done
  ;;
"node --version") if is_debian "$0"; then echo v18.20.4; else echo v22.0.0; fi ;;
"npm "*)
  if is_debian "$0" && ! is_debian "$(command -v node)"; then
    echo "Error: Cannot find module 'semver/functions/satisfies'" >&2 && exit 1
  fi
  for argument; do
    case $argument in
    ci) /bin/mkdir -p node_modules ;;
    node@*) provide cache/node/node_modules/node/bin node ;;
    npm@*) provide cache/node/node_modules/.bin npm ;;
    esac
  done
  ;;
esac
