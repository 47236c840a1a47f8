// What becomes of the GL errors that the server streams back. Any thread may use it.
#pragma once

#include <mutex>
#include <unordered_map>

#include "client-shim/connection/connection.h"
#include "client-shim/connection/log.h"

namespace telegl::shim {

namespace v1 {
class Error;
}

class ServerErrors {
 public:
  void add(wire::ContextId context, std::shared_ptr<ErrorMailbox> mailbox);
  void remove(wire::ContextId context);

  // Those that the shim has already raised are at most logged.
  void report(const v1::Error& error);

 private:
  const bool log_all_ = logs("server");
  const bool log_unforeseen_ = logs("errors");
  std::mutex mutex_;
  std::unordered_map<wire::ContextId, std::shared_ptr<ErrorMailbox>> mailboxes_;
};

}  // namespace telegl::shim
