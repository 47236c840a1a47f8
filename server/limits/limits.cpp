#include "server/limits/limits.h"

#include <algorithm>

#include "server/limits/address_space.h"
#include "server/limits/machine.h"

namespace telegl::server {

void Limits::complete() {
  if (server.memory == 0)
    server.memory =
        std::min(usable_memory(), spare_address_space(usable_processors()).value_or(UINT64_MAX)) / 4 * 3;
  if (tenant.memory == 0) tenant.memory = std::max(server.memory / 4 * 3, client.memory);
  if (client.memory == 0) client.memory = std::min(server.memory / 2, tenant.memory);
}

}  // namespace telegl::server
