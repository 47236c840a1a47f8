// Answers the first message of a stream, with a new client session or with one to resume.
#pragma once

#include <vector>

#include "server/session/client_session.h"

namespace telegl::server {

// What the server offers every client.
struct Terms {
  std::chrono::seconds grace{};
  size_t cache_bytes = 0;
  uint64_t memory_socket = 0;  // 0 if it shares no memory.
  std::vector<uint16_t> ports;
};

class Reception {
 public:
  Reception(SessionServices services, Terms terms)
      : services_(std::move(services)), terms_(std::move(terms)) {}

  // The session then reads from and writes to `stream`. Throws Rejection.
  std::shared_ptr<ClientSession> admit(std::shared_ptr<Stream> stream, const v1::ClientMessage& first);

 private:
  v1::Welcome welcome_for(const v1::Hello& hello) const;

  const SessionServices services_;
  const Terms terms_;
};

}  // namespace telegl::server
