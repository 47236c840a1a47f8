#include "tests/support/running_server.h"

#include <sstream>
#include <stdexcept>

namespace telegl::test {
namespace {

std::vector<std::string> server_command(const std::string& address, std::vector<std::string> flags) {
  flags.insert(flags.begin(), {built("bin/telegl-server"), "--listen", address});
  return flags;
}

}  // namespace

RunningServer::RunningServer(Transport transport, const std::vector<std::string>& flags,
                             const Environment& environment)
    : process_(server_command(transport == Transport::loopback ? "127.0.0.1:0" : "unix:" + folder_ / "socket",
                              flags),
               environment),
      address_(listening_addresses(process_).at(0)) {}

std::vector<std::string> listening_addresses(ChildProcess& server) {
  if (!server.wait_for_text(" is ready"))
    throw std::runtime_error("telegl-server did not start. It wrote:\n" + server.errors());
  constexpr std::string_view marker = "listening on ";
  std::vector<std::string> addresses;
  std::istringstream log(server.errors());
  for (std::string line; std::getline(log, line);)
    if (const size_t start = line.find(marker); start != line.npos)
      addresses.push_back(line.substr(start + marker.size()));
  return addresses;
}

}  // namespace telegl::test
