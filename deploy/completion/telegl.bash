# shellcheck shell=bash
# Completes telegl and telegl-server. The flags come from their own help.

_telegl_offer() {
  mapfile -t COMPREPLY < <(compgen "$@" -- "${COMP_WORDS[COMP_CWORD]}")
}

_telegl_offer_flags() {
  _telegl_offer -W "$("$@" --help 2>/dev/null | grep -oE '^ +(-[a-z],)?--[a-z-]+' | grep -oE -- '--.*')"
}

_telegl() {
  local index
  for ((index = 2; index < COMP_CWORD; ++index)); do
    [[ ${COMP_WORDS[index]} == -- ]] || continue
    if declare -F _command_offset >/dev/null; then
      _command_offset $((index + 1))
    elif ((index + 1 == COMP_CWORD)); then
      _telegl_offer -c
    fi
    return
  done
  case $COMP_CWORD,$3,$2 in
    1,*) _telegl_offer -W "run status --help --version" ;;
    *,--gl,*) _telegl_offer -W "1.1 1.5 2.1 3.3" ;;
    *,--frames,* | *,--server,*) ;;
    *,*,-*) _telegl_offer_flags "$1" "${COMP_WORDS[1]}" ;;
    *) [[ ${COMP_WORDS[1]} != run ]] || _telegl_offer -c ;;
  esac
}

_telegl_server() {
  local choices
  choices=$("$1" --help 2>/dev/null | awk -v flag="$3" '$1 == flag' | grep -oE '\{[^}]*\}' | tr '{,}' ' ')
  if [[ -n $choices ]]; then
    _telegl_offer -W "$choices"
  elif [[ $3 != --* || $2 == -* ]]; then
    _telegl_offer_flags "$1"
  fi
}

complete -o default -F _telegl telegl
complete -o default -F _telegl_server telegl-server
