# Sourced by the launchers: sets JAVA_HOME to a JDK 25 or later, or exits saying how to get one.

is_jdk25() {
  [ -x "$1/bin/javac" ] && [ -r "$1/release" ] || return 1
  local major
  major=$(sed -n 's/^JAVA_VERSION="\([0-9]*\).*/\1/p' "$1/release")
  [ "${major:-0}" -ge 25 ]
}

find_jdk() {
  local on_path="" candidate
  if command -v javac >/dev/null; then
    on_path=$(dirname "$(dirname "$(readlink -f "$(command -v javac)")")")
  fi
  if [ -n "${TAKT_JAVA_HOME:-}" ]; then
    set -- "$TAKT_JAVA_HOME"
  else
    set -- "${JAVA_HOME:-}" "$on_path" /usr/lib/jvm/* /usr/java/* /opt/java/* /opt/*jdk* \
      "${HOME:-}"/.sdkman/candidates/java/* "${HOME:-}"/.jdks/* /Library/Java/JavaVirtualMachines/*/Contents/Home
  fi
  for candidate in "$@"; do
    if is_jdk25 "$candidate"; then
      export JAVA_HOME=$candidate
      return
    fi
  done
  cat >&2 <<MESSAGE
takt: no JDK 25 found${TAKT_JAVA_HOME:+ in TAKT_JAVA_HOME ($TAKT_JAVA_HOME)}.
Install your distribution's openjdk-25-jdk, or Temurin 25 from https://adoptium.net. It need not be the default.
If it is in an unusual place, set TAKT_JAVA_HOME to its folder.
MESSAGE
  exit 2
}

find_jdk
