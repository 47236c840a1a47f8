// The server's flags, each of which has a TELEGL_* variable.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "proto/address.h"

namespace telegl::server {

struct Options {
  std::vector<wire::Address> listen;
  bool insecure = false;
  int threads = 1;
  std::string vector_target;
  std::string log_level = "info";
  int hello_timeout_seconds = 10;
  int grace_seconds = 60;
  size_t cache_bytes = size_t{64} << 20;
  bool shares_memory = true;
  int parent_descriptor = -1;
};

// The options, or the status to exit with now that help, the version or a mistake has been printed.
std::variant<Options, int> parse_options(int count, const char* const* arguments);

}  // namespace telegl::server
