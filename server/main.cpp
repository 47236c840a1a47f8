// telegl-server: puts the parts together, and runs them until told to stop.
#include <malloc.h>

#include <csignal>

#include "render-core/threads/thread_pool.h"
#include "render-core/vector/targets.h"
#include "server/event_loop.h"
#include "server/grpc_server.h"
#include "server/listening.h"
#include "server/options.h"
#include "server/session/log.h"

namespace telegl::server {
namespace {

void serve(const Options& options) {
  // Batches and frames come and go by the megabyte. By default each would be new pages for the kernel to
  // zero. What a client leaves behind is given back when it goes.
  mallopt(M_MMAP_THRESHOLD, 2 << 20);
  mallopt(M_TRIM_THRESHOLD, 8 << 20);
  select_vector_target(options.vector_target);
  EventLoop loop;
  if (options.parent_descriptor >= 0) loop.watch_parent(options.parent_descriptor);
  for (const wire::Address& address : options.listen) check_listen_address(address, options.insecure);

  ThreadPool threads(options.threads);
  const GrpcServer server(options, threads, loop);
  for (const wire::Address& address : server.addresses()) log_info("listening on " + address.text());
  log_info("version " TELEGL_VERSION " is ready: " + std::to_string(options.threads) +
           " threads, vector target " + options.vector_target);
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
  start_log(options.log_level);
  try {
    serve(options);
  } catch (const std::exception& error) {
    log_error(error.what());
    return 1;
  }
  return 0;
}
