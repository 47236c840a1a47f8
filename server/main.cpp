// telegl-server: puts the parts together, and runs them until told to stop.
#include <malloc.h>

#include <csignal>

#include "render-core/shader/run/compiled_stage.h"
#include "render-core/threads/thread_pool.h"
#include "render-core/vector/targets.h"
#include "server/admin/http_server.h"
#include "server/admin/routes.h"
#include "server/engine/core_engine.h"
#include "server/event_loop.h"
#include "server/grpc_server.h"
#include "server/limits/address_space.h"
#include "server/listening.h"
#include "server/options.h"
#include "server/port.h"
#include "server/session/overview.h"
#include "server/session/reception.h"
#include "server/session/session_list.h"
#include "server/watch/log.h"
#include "server/watch/recent_errors.h"

namespace telegl::server {
namespace {

void check_exposure(const Options& options) {
  const AccessFiles& files = options.access;
  std::string lacking = files.has_tls() ? "" : "TLS (--tls-cert, --tls-key)";
  if (!files.authenticates())
    lacking +=
        (lacking.empty() ? "" : " and ") + std::string("authentication (--token-file or --tls-client-ca)");
  for (const wire::Address& address : options.listen) {
    if (lacking.empty() || options.insecure || !is_beyond_loopback(address)) continue;
    refuse_to_listen(address, "beyond loopback it needs " + lacking + ", or else --insecure");
  }
  for (const auto& [name, address] :
       {std::pair("admin", options.admin_listen), {"health", options.health_listen}}) {
    if (address && !options.insecure && !options.insecure_admin && is_beyond_loopback(*address))
      refuse_to_listen(*address, std::string("the ") + name +
                                     " port has no TLS, so beyond loopback it needs --insecure-admin");
  }
}

void reload(Gate& gate, Reception& reception) try {
  gate.reload();
  reception.expel_unwelcome();
  log_info("tokens and certificates are reloaded");
} catch (const std::runtime_error& error) {
  log_error(std::string("nothing is reloaded: ") + error.what());
}

void drain(EventLoop& loop, SessionList& sessions, std::chrono::seconds deadline) {
  const uint64_t clients = sessions.oldest_first().size();
  if (clients == 0) return loop.stop("SIGTERM");
  log_info("draining", {{"clients", clients}, {"seconds", static_cast<uint64_t>(deadline.count())}});
  loop.after(deadline, [&] { loop.stop("SIGTERM, and the time to drain is up"); });
  loop.every(std::chrono::milliseconds(50), [&] {
    if (sessions.oldest_first().empty()) loop.stop("SIGTERM, and the last client has left");
  });
}

void serve(const Options& options) {
  // Batches and frames come and go by the megabyte. By default each would be new pages for the kernel to
  // zero. What a client leaves behind is given back when it goes.
  mallopt(M_MMAP_THRESHOLD, 2 << 20);
  mallopt(M_TRIM_THRESHOLD, 8 << 20);
  // Each of the allocator's arenas may keep that much, and every passing thread would otherwise open another.
  mallopt(M_ARENA_MAX, options.threads + 2);
  live_within_address_space(options.threads, options.log_format == "json");
  select_vector_target(options.vector_target);
  shader::dump_routines_to(options.shader_dump_folder);
  EventLoop loop;
  if (options.parent_descriptor >= 0) loop.watch_parent(options.parent_descriptor);
  check_exposure(options);

  Gate gate(options.access);
  Meters meters;
  Tenants tenants(options.limits, meters);
  RecentErrors errors;
  SessionList sessions;
  ThreadPool threads(options.threads);
  const SessionServices services{threads,  core_engine_factory(threads),
                                 sessions, gate,
                                 tenants,  meters,
                                 errors,   std::bind_front(&EventLoop::after, &loop)};
  Overview overview(services);

  Routes routes(services, overview, options.admin_listen && !is_beyond_loopback(*options.admin_listen));
  HttpServer http(loop.context(), std::bind_front(&Routes::answer, &routes));
  std::optional<Port> admin_port;
  if (options.admin_listen)
    admin_port.emplace(loop, *options.admin_listen, [&](int connection, int) { http.serve(connection); });

  GrpcServer server(options, services, overview, loop);
  routes.advertise(server.addresses());
  loop.on_hangup([&] { reload(gate, server.reception()); });
  loop.on_termination([&] {
    sessions.close();
    server.show_readiness(false);
    drain(loop, sessions, std::chrono::seconds(options.drain_seconds));
  });
  loop.every(std::chrono::seconds(1), [&] {
    overview.sample();
    server.show_readiness(!overview.why_not_ready());
    server.reception().relieve_memory();
  });

  for (const wire::Address& address : server.addresses()) log_info("listening on " + address.text());
  if (admin_port) log_info("the admin page is at " + admin_port->address().text());
  log_info("version " TELEGL_VERSION " is ready", {{"threads", static_cast<uint64_t>(options.threads)},
                                                   {"vector_target", options.vector_target},
                                                   {"memory_limit", options.limits.server.memory}});
  loop.tell_parent("ready " + server.addresses().front().text());
  log_info("stopping: " + loop.run());
}

}  // namespace
}  // namespace telegl::server

int main(int count, char** arguments) {
  using namespace telegl::server;
  const std::variant<Options, int> parsed = parse_options(count, arguments);
  if (const int* status = std::get_if<int>(&parsed)) return *status;
  const auto& options = std::get<Options>(parsed);

  std::signal(SIGPIPE, SIG_IGN);  // Whatever reads the log may go first.
  std::signal(SIGXFSZ, SIG_IGN);  // Or the log may outgrow `ulimit -f`.
  start_log(options.log_level, options.log_format == "json");
  try {
    serve(options);
  } catch (const std::exception& error) {
    log_error(error.what());
    return 1;
  }
  return 0;
}
