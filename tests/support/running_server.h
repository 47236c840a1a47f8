// A real telegl-server of the test's own.
#pragma once

#include "tests/support/child_process.h"
#include "tests/support/temporary_folder.h"

namespace telegl::test {

enum class Transport { unix_socket, loopback };

class RunningServer {
 public:
  // Returns once it listens, on a private Unix socket or a free port. Throws with its log if it does not.
  explicit RunningServer(Transport transport = Transport::unix_socket,
                         const std::vector<std::string>& flags = {}, const Environment& environment = {});

  // As TELEGL_SERVER takes it.
  const std::string& address() const { return address_; }
  ChildProcess& process() { return process_; }

 private:
  TemporaryFolder folder_;
  ChildProcess process_;
  std::string address_;
};

// Waits until `server` is ready, and returns the addresses that it logged. Throws if it ends first.
std::vector<std::string> listening_addresses(ChildProcess& server);

}  // namespace telegl::test
