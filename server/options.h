// The server's flags, each of which has a TELEGL_* variable.
#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "proto/address.h"
#include "server/access/gate.h"
#include "server/limits/limits.h"

namespace telegl::server {

struct Options {
  std::vector<wire::Address> listen;
  std::optional<wire::Address> admin_listen;
  std::optional<wire::Address> health_listen;
  bool insecure = false;
  bool insecure_admin = false;
  AccessFiles access;
  Limits limits;
  int threads = 1;
  std::string vector_target;
  std::string shader_dump_folder;
  std::string log_level = "info";
  std::string log_format = "text";
  int hello_timeout_seconds = 10;
  int grace_seconds = 60;
  int drain_seconds = 300;
  size_t cache_bytes = size_t{64} << 20;
  bool shares_memory = true;
  int parent_descriptor = -1;
};

// The options, or the status to exit with now that help, the version or a mistake has been printed.
std::variant<Options, int> parse_options(int count, const char* const* arguments);

}  // namespace telegl::server
