// The gRPC health service on a port of its own, without TLS, which Kubernetes's probes cannot use.
#pragma once

#include <memory>

#include "server/limits/connections.h"
#include "server/options.h"
#include "server/port.h"

namespace grpc {
class HealthCheckServiceInterface;
class Server;
namespace experimental {
class ExternalConnectionAcceptor;
}
}  // namespace grpc

namespace telegl::server {

class HealthPort {
 public:
  // Throws if it cannot listen.
  HealthPort(EventLoop& loop, const wire::Address& address, const Options& options);
  ~HealthPort();

  const wire::Address& address() const { return port_.address(); }
  grpc::HealthCheckServiceInterface& service();

 private:
  void take_connection(int connection, int listener);

  Connections connections_;
  std::unique_ptr<grpc::experimental::ExternalConnectionAcceptor> acceptor_;
  std::unique_ptr<grpc::Server> server_;
  Port port_;
};

}  // namespace telegl::server
