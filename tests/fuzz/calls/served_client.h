// One client's interpreter and engine in this process, under limits of memory and time as a server has them.
#pragma once

#include <thread>

#include "server/limits/account.h"
#include "server/session/interpreter.h"
#include "tests/fuzz/choices.h"

namespace telegl::fuzz {

class ServedClient {
 public:
  // With contexts 1 and 2, which share their objects and are bound to surface 1.
  explicit ServedClient(Choices& choices);
  ~ServedClient();

  // These throw wire::ProtocolError. Once the client has run out of time or memory they do nothing.
  void send(v1::ClientMessage message);
  void send_calls(const std::string& records, uint32_t context);
  void ask_for_frame(Choices& choices);

 private:
  void take_replies();

  std::shared_ptr<server::Account> account_;
  std::atomic<bool> gone_ = false;
  std::shared_ptr<server::Outbox> outbox_ = std::make_shared<server::Outbox>();
  server::PartEncoding encoding_;
  bool has_indices_ = false;
  std::optional<server::Interpreter> interpreter_;
};

}  // namespace telegl::fuzz
