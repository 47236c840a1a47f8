#include "server/decoder/payload_checks.h"

#include <string>

namespace telegl::wire {

void reject_payload(size_t size, size_t expected) {
  throw ProtocolError("a call has a payload of " + std::to_string(size) +
                      " bytes where its arguments imply " + std::to_string(expected));
}

}  // namespace telegl::wire
