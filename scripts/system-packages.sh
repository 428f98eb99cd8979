# install_packages WHAT APT_NAMES DNF_NAMES BREW_NAMES
# Installs system packages where that needs no password, and otherwise names the one command that will.
install_packages() {
  local what=$1 command
  if command -v apt-get >/dev/null; then
    command="apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $2"
  elif command -v dnf >/dev/null; then
    command="dnf install -y -q $3"
  elif command -v brew >/dev/null; then
    echo "Installing $what…"
    brew install $4
    return
  else
    echo "Missing: $what. Install it with your system's package manager (on Debian: $2), then run this again." >&2
    return 1
  fi
  echo "Installing $what…"
  if [ "$(id -u)" = 0 ]; then
    sh -c "$command" >/dev/null
  elif sudo -n true 2>/dev/null; then
    sudo sh -c "$command" >/dev/null
  else
    printf "That needs an administrator. Run this command, then try again:\n  sudo sh -c '%s'\n" "$command" >&2
    return 1
  fi
}

# Homebrew's libraries are not on the loader's own path.
if [ "$(uname)" = Darwin ] && command -v brew >/dev/null; then
  export DYLD_FALLBACK_LIBRARY_PATH="$(brew --prefix)/lib"
fi
