#compdef telegl

local server='--server[the servers]:address:'
if ((CURRENT == 2)); then
  _values command 'run[run a program with telegl as its OpenGL driver]' 'status[show how a server is doing]'
  return
fi
shift words
((CURRENT--))
case $words[1] in
  run)
    _arguments -S $server '--gl[the highest version to offer]:version:(1.1 1.5 2.1 3.3)' \
      '--frames[write each swapped frame as a PNG file]:folder:_directories' '*::program:_normal'
    ;;
  status) _arguments $server '--json[print one JSON object]' ;;
esac
