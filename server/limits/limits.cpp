#include "server/limits/limits.h"

#include <algorithm>

#include "server/limits/machine.h"

namespace telegl::server {

void Limits::complete() {
  if (server.memory == 0) server.memory = usable_memory() / 4 * 3;
  if (tenant.memory == 0) tenant.memory = std::max(server.memory / 4 * 3, client.memory);
  if (client.memory == 0) client.memory = std::min(server.memory / 2, tenant.memory);
}

}  // namespace telegl::server
