// Reads a small file of credentials as editors save it.
#pragma once

#include <string>

namespace telegl::wire {

// Its text with no byte-order mark, in UTF-8 if it was UTF-16, and with "\n" at the end of each line.
// Throws std::runtime_error, which names the file and the cause.
std::string read_text_file(const std::string& path);

}  // namespace telegl::wire
