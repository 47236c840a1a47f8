#include "server/grpc_server.h"

#include <absl/synchronization/mutex.h>
#include <grpc/grpc.h>
#include <grpc/support/log.h>
#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/resource_quota.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>

#include <deque>

#include "proto/shared_memory.h"
#include "proto/stream.h"
#include "render-core/threads/thread_pool.h"
#include "server/event_loop.h"
#include "server/grpc_security.h"
#include "server/health_port.h"
#include "server/limits/connections.h"
#include "server/listening.h"
#include "server/memory_sockets.h"
#include "server/network_thread.h"
#include "server/port.h"
#include "server/session/overview.h"
#include "server/session/reception.h"
#include "server/session/session_list.h"
#include "server/watch/log.h"

namespace telegl::server {
namespace {

using namespace std::chrono_literals;

// How long clients get to hear why their streams end. A client that does not read delays the exit by this.
constexpr auto farewell_time = 50ms;
// Moving a client's bytes takes a fraction of the time that rendering them does.
constexpr int render_threads_per_network_thread = 4;

// A proxy puts many clients on one connection.
constexpr int max_streams_per_connection = 128;
// For Status, health and reflection, each of whose calls holds a thread.
constexpr int max_service_threads = 64;

class RendererService final : public RawRenderer {
 public:
  RendererService(const SessionServices& services, const Overview& overview)
      : services_(services), overview_(overview) {}

 private:
  grpc::Status Status(grpc::ServerContext* call, const v1::StatusRequest*, v1::StatusReply* reply) override
      try {
    const Gate& gate = services_.gate;
    const Credentials credentials = credentials_of(*call);
    const bool sees_all = !gate.files().authenticates() || gate.is_admin(credentials);
    const std::string tenant = sees_all ? "" : gate.tenant_of(credentials);
    *reply = overview_.status(sees_all ? nullptr : &tenant);
    return grpc::Status::OK;
  } catch (const AccessDenied& denial) {
    services_.meters.count_refusal(name_of(Ending::access_denied));
    log_refusal(std::string("a request for the status is refused: ") + denial.what(),
                {{"peer", credentials_of(*call).peer}});
    return {grpc::UNAUTHENTICATED, denial.what()};
  }

  const SessionServices& services_;
  const Overview& overview_;
};

void configure_transport(grpc::ServerBuilder& builder, const Options& options) {
  builder.SetMaxReceiveMessageSize(wire::max_message_bytes);
  // gRPC would inflate a message before it looked at its size.
  builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_DEFLATE, false);
  builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_GZIP, false);
  // At this gRPC cancels streams, whoever they belong to.
  const size_t last_resort_bytes = 4 * options.limits.buffered_bytes();
  builder.SetResourceQuota(
      grpc::ResourceQuota().SetMaxThreads(max_service_threads).Resize(last_resort_bytes));
  builder.AddChannelArgument(GRPC_ARG_MAX_CONCURRENT_STREAMS, max_streams_per_connection);
  const int silence_milliseconds = options.hello_timeout_seconds * 1000;
  builder.AddChannelArgument(GRPC_ARG_SERVER_HANDSHAKE_TIMEOUT_MS, silence_milliseconds);
  if (!std::ranges::all_of(options.listen, &wire::Address::is_unix))
    builder.AddChannelArgument(GRPC_ARG_MAX_CONNECTION_IDLE_MS, 3 * silence_milliseconds);
  builder.AddChannelArgument(GRPC_ARG_ENABLE_CHANNELZ, 0);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, 1000);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  // It sends no pings of its own: a Port's connections have TCP's keepalive.
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, std::numeric_limits<int>::max());
}

}  // namespace

struct GrpcServer::Parts {
  Parts(const Options& options, const SessionServices& services, const Overview& overview)
      : services(services),
        service(services, overview),
        connections(options.limits.connections, options.limits.buffered_bytes()) {}

  void take_connection(int connection, int listener) {
    if (connections.add(connection)) {
      grpc::experimental::ExternalConnectionAcceptor::NewConnectionParameters parameters{listener,
                                                                                         connection};
      return acceptor->HandleNewConnection(&parameters);
    }
    turn_away(connection, services.gate.files().has_tls());
    services.meters.count_refusal("too_many_connections");
    log_refusal("a connection is closed: the server is at its limit", {{"limit", connections.limit()}});
  }

  void cut_hoarders() {
    while (connections.cut_worst_hoarder()) services.meters.count_refusal("too_much_buffered");
  }

  const SessionServices& services;
  RendererService service;
  Connections connections;
  std::unique_ptr<grpc::experimental::ExternalConnectionAcceptor> acceptor;
  std::deque<Port> ports;
  std::vector<std::unique_ptr<grpc::ServerCompletionQueue>> queues;
  std::unique_ptr<grpc::Server> server;
  std::optional<HealthPort> health_port;
  std::optional<MemorySockets> memory_sockets;
  std::optional<Reception> reception;
  std::deque<NetworkThread> network_threads;
  bool is_shown_ready = false;
};

GrpcServer::GrpcServer(const Options& options, const SessionServices& services, const Overview& overview,
                       EventLoop& loop)
    : parts_(std::make_unique<Parts>(options, services, overview)), addresses_(options.listen) {
  gpr_set_log_function([](gpr_log_func_args* entry) { log_debug(std::string("gRPC: ") + entry->message); });
  // Debian's build checks the order of gRPC's locks, under one lock that all threads share.
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
  // This start is never undone. Once a write has had to wait, gRPC would take up to 10 s to shut down.
  grpc_init();
  grpc::EnableDefaultHealthCheckService(true);
  grpc::reflection::InitProtoReflectionServerBuilderPlugin();

  grpc::ServerBuilder builder;
  configure_transport(builder, options);
  builder.RegisterService(&parts_->service);
  for (int served = 0; served < services.threads.size(); served += render_threads_per_network_thread)
    parts_->queues.push_back(builder.AddCompletionQueue());
  Terms terms{.grace = std::chrono::seconds(options.grace_seconds),
              .cache_bytes = std::min(options.cache_bytes, options.limits.client.memory / 8)};
  for (wire::Address& address : addresses_) {
    if (address.is_unix()) {
      check_unix_socket(address);
      builder.AddListeningPort(address.grpc_target(), grpc::InsecureServerCredentials());
    } else {
      address =
          parts_->ports.emplace_back(loop, address, std::bind_front(&Parts::take_connection, parts_.get()))
              .address();
      terms.ports.push_back(address.port);
    }
  }
  if (!parts_->ports.empty()) {
    loop.every(Connections::check_interval, [this] { parts_->cut_hoarders(); });
    parts_->acceptor = builder.experimental().AddExternalConnectionAcceptor(
        grpc::ServerBuilder::experimental_type::ExternalConnectionType::FROM_FD,
        port_credentials(services.gate));
  }

  const PrivateFiles private_files;
  parts_->server = builder.BuildAndStart();
  if (!parts_->server) throw std::runtime_error("cannot listen; --log-level debug shows gRPC's reason");
  if (options.shares_memory && !wire::SharedMemory::create())
    log_warning(
        "clients get no shared memory, and so are slower: it needs a file of 256 MiB (ulimit -f), and "
        "1 GiB of free address space (ulimit -v)");
  else if (options.shares_memory)
    terms.memory_socket = parts_->memory_sockets.emplace(loop, services.list, addresses_).token();

  if (options.health_listen)
    log_info("health checks are answered at " +
             parts_->health_port.emplace(loop, *options.health_listen, options).address().text());

  parts_->reception.emplace(services, terms);
  for (const auto& queue : parts_->queues)
    parts_->network_threads.emplace_back(parts_->service, *queue, *parts_->reception, parts_->connections,
                                         loop, std::chrono::seconds(options.hello_timeout_seconds));
  show_readiness(true);
}

void GrpcServer::show_readiness(bool is_ready) {
  if (std::exchange(parts_->is_shown_ready, is_ready) == is_ready) return;
  const std::string name = v1::Renderer::service_full_name();
  parts_->server->GetHealthCheckService()->SetServingStatus(name, is_ready);
  if (parts_->health_port) parts_->health_port->service().SetServingStatus(name, is_ready);
}

Reception& GrpcServer::reception() { return *parts_->reception; }

GrpcServer::~GrpcServer() {
  parts_->server->GetHealthCheckService()->Shutdown();
  parts_->services.list.end_all();
  parts_->server->Shutdown(std::chrono::system_clock::now() + farewell_time);
  parts_->network_threads.clear();
  parts_->services.list.wait_until_empty();
}

}  // namespace telegl::server
