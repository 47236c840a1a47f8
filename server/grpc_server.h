// The telegl.v1 service, with health and reflection beside it, on the addresses to listen on.
#pragma once

#include <memory>
#include <vector>

#include "server/options.h"

namespace telegl::server {

class EventLoop;
class Overview;
class Reception;
struct SessionServices;

class GrpcServer {
 public:
  // Serves from now on. `loop` must not run once this object has gone. Throws if it cannot listen.
  GrpcServer(const Options& options, const SessionServices& services, const Overview& overview,
             EventLoop& loop);
  // Ends every client session, waits for their memory to be freed, and removes the Unix sockets.
  ~GrpcServer();

  // With the ports that were really bound.
  const std::vector<wire::Address>& addresses() const { return addresses_; }
  Reception& reception();
  // As the health of telegl.v1.Renderer. The empty name is serving for as long as the server lives.
  void show_readiness(bool is_ready);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
  std::vector<wire::Address> addresses_;
};

}  // namespace telegl::server
