#include "server/access/secrets.h"

#include <unistd.h>

#include <system_error>

namespace telegl::server {

std::string random_bytes(size_t count) {
  std::string bytes(count, '\0');
  if (getentropy(bytes.data(), count) != 0)
    throw std::system_error(errno, std::system_category(), "getentropy");
  return bytes;
}

bool are_equal_secrets(std::string_view offered, std::string_view known) {
  if (known.empty()) return false;
  volatile size_t difference = offered.size() ^ known.size();
  for (size_t i = 0; i < offered.size(); ++i)
    difference = difference | static_cast<unsigned char>(offered[i] ^ known[i % known.size()]);
  return difference == 0;
}

}  // namespace telegl::server
