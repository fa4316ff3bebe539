#!/usr/bin/env bash
# What the benchmark scripts share: a folder to work in, and a server of their own in it. Source it from the root.

kindred=${CHECKOUT:-.}/kindred
work=$(mktemp -d)
server=
export KINDRED_DATA_DIR=$work/data
trap 'stop; rm -rf "$work"' EXIT

# Starts the server with these JVM options, and waits until it is ready.
# shellcheck disable=SC2120 # The options may be left out.
start() {
  KINDRED_PORT=0 KINDRED_GLOBAL_CACHE_TTL=1h JAVA_OPTS="$*" "$kindred" serve >"$work/log" 2>&1 &
  server=$!
  until grep -q 'is ready at' "$work/log"; do
    kill -0 $server || { cat "$work/log" >&2; exit 1; }
    sleep 0.2
  done
}

stop() {
  if [ -n "$server" ]; then
    kill "$server" 2>/dev/null || true
    wait "$server" || true
  fi
  server=
}

sql() {
  PGOPTIONS='-c search_path=kindred_recommender' psql --no-psqlrc --quiet --tuples-only --no-align \
    --set ON_ERROR_STOP=1 "$(cat "$KINDRED_DATA_DIR/database-url")" --command "$1"
}

# Usage: api PATH [CURL_OPTION...]
api() {
  curl --silent --show-error --fail --globoff --header "Authorization: Bearer $(cat "$KINDRED_DATA_DIR/service-token")" \
    "${@:2}" "$(cat "$KINDRED_DATA_DIR/server-url")$1"
}

seconds() {
  local TIMEFORMAT=%R
  { time "$@" >/dev/null 2>&3; } 3>&2 2>&1
}

"$kindred" --help >/dev/null
