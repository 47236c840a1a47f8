#compdef telegl-server

_gnu_generic
