// Makes a peer's text safe to put in a log line or on a terminal.
#pragma once

#include <string>
#include <string_view>

namespace telegl::wire {

// `text` with \xNN for each byte of a control character or of malformed UTF-8. Text past `limit` bytes
// becomes "...".
std::string printable(std::string_view text, size_t limit = 1024);

}  // namespace telegl::wire
