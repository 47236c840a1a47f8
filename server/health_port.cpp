#include "server/health_port.h"

#include <grpcpp/resource_quota.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>
#include <unistd.h>

#include "server/event_loop.h"

namespace telegl::server {
namespace {

constexpr uint64_t max_buffered_probe_bytes = 16 << 20;

}  // namespace

HealthPort::HealthPort(EventLoop& loop, const wire::Address& address, const Options& options)
    : connections_(options.limits.connections, max_buffered_probe_bytes),
      port_(loop, address, std::bind_front(&HealthPort::take_connection, this)) {
  constexpr int most_threads = 4, most_streams = 8, most_bytes = 4096;
  grpc::ServerBuilder builder;
  builder.SetResourceQuota(
      grpc::ResourceQuota().SetMaxThreads(most_threads).Resize(4 * max_buffered_probe_bytes));
  builder.SetMaxReceiveMessageSize(most_bytes);
  builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_DEFLATE, false);
  builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_GZIP, false);
  builder.AddChannelArgument(GRPC_ARG_MAX_CONCURRENT_STREAMS, most_streams);
  for (const char* timeout : {GRPC_ARG_SERVER_HANDSHAKE_TIMEOUT_MS, GRPC_ARG_MAX_CONNECTION_IDLE_MS})
    builder.AddChannelArgument(timeout, options.hello_timeout_seconds * 1000);
  acceptor_ = builder.experimental().AddExternalConnectionAcceptor(
      grpc::ServerBuilder::experimental_type::ExternalConnectionType::FROM_FD,
      grpc::InsecureServerCredentials());
  server_ = builder.BuildAndStart();
  if (!server_) throw std::runtime_error("cannot serve health checks; --log-level debug shows gRPC's reason");
  loop.every(Connections::check_interval, [this] {
    while (connections_.cut_worst_hoarder()) continue;
  });
}

HealthPort::~HealthPort() { server_->Shutdown(std::chrono::system_clock::now()); }

grpc::HealthCheckServiceInterface& HealthPort::service() { return *server_->GetHealthCheckService(); }

void HealthPort::take_connection(int connection, int listener) {
  grpc::experimental::ExternalConnectionAcceptor::NewConnectionParameters parameters{listener, connection};
  if (connections_.add(connection))
    acceptor_->HandleNewConnection(&parameters);
  else
    close(connection);
}

}  // namespace telegl::server
