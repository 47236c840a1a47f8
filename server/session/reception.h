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
  Reception(const SessionServices& services, Terms terms) : services_(services), terms_(std::move(terms)) {}

  // Throws Rejection.
  Tenant& identify(const Credentials& credentials) const;
  // The session then reads from and writes to `stream`. Throws Rejection.
  std::shared_ptr<ClientSession> admit(std::shared_ptr<Stream> stream, const v1::ClientMessage& first);
  void note_rejection(const Credentials& credentials, Ending ending, const std::string& cause) const;

  // Ends the client sessions that the gate would no longer let in.
  void expel_unwelcome();
  // Ends those that are unattended, where memory has run short since the last time.
  void relieve_memory();

 private:
  std::shared_ptr<void> admit(Tenant& tenant);
  v1::Welcome welcome_for(const v1::Hello& hello) const;

  std::mutex mutex_;  // Nobody slips in on a token while it is being withdrawn.
  const SessionServices& services_;
  const Terms terms_;
};

}  // namespace telegl::server
