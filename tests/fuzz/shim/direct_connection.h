// A shim's connection to an engine in the same process, so that a fuzzer watches both ends at once. What a
// server would end its client for is a finding here.
#pragma once

#include <memory>

#include "client-shim/connection/connection.h"

namespace telegl::fuzz {

std::shared_ptr<shim::Connection> connect_directly();

}  // namespace telegl::fuzz
