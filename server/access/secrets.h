// Making and comparing what a stranger must not be able to guess.
#pragma once

#include <string>
#include <string_view>

namespace telegl::server {

// From the kernel's generator. Throws std::system_error.
std::string random_bytes(size_t count);

// How long it takes depends on nothing but the length of `offered`.
bool are_equal_secrets(std::string_view offered, std::string_view known);

}  // namespace telegl::server
