// Sizes as people type them: 4096, 512M, 1.5GiB, "2 gb".
#pragma once

#include <cstdint>
#include <string>

namespace telegl::server {

// Every unit is a power of 1024. Throws std::invalid_argument, which says what is wrong without repeating
// `text`.
uint64_t parse_byte_size(const std::string& text);

}  // namespace telegl::server
