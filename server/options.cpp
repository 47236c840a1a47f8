#include "server/options.h"

#include <sched.h>

#include <CLI/CLI.hpp>
#include <thread>

#include "proto/printable.h"
#include "render-core/vector/targets.h"

namespace telegl::server {
namespace {

constexpr int max_threads = 1024;
constexpr int usage_status = 2;

int usable_processors() {
  cpu_set_t processors;
  if (sched_getaffinity(0, sizeof processors, &processors) == 0) return CPU_COUNT(&processors);
  return std::clamp<int>(std::thread::hardware_concurrency(), 1, max_threads);
}

wire::Address parse_listen_address(const std::string& text) {
  try {
    return wire::Address::parse(text);
  } catch (const std::invalid_argument& error) {
    throw CLI::ValidationError("--listen " + text, error.what());
  }
}

}  // namespace

std::variant<Options, int> parse_options(int count, const char* const* arguments) {
  Options options{.threads = usable_processors(), .vector_target = std::string(current_vector_target())};
  std::vector<std::string> listen = {std::string(wire::default_address)};
  const std::vector<std::string> targets(supported_vector_targets().begin(),
                                         supported_vector_targets().end());

  CLI::App app("Renders OpenGL for programs that run on telegl's client shim.", "telegl-server");
  app.set_version_flag("--version", "telegl-server " TELEGL_VERSION);
  app.add_option("--listen", listen, "host:port or unix:PATH. Repeat it, or use commas, for several")
      ->envname("TELEGL_LISTEN")
      ->type_name("ADDRESS")
      ->delimiter(',')
      ->default_str(listen[0]);
  app.add_flag("--insecure", options.insecure, "Allow listening beyond loopback, where anyone can connect")
      ->envname("TELEGL_INSECURE");
  app.add_option("--threads", options.threads, "Threads that render, shared by all clients")
      ->envname("TELEGL_THREADS")
      ->check(CLI::Range(1, max_threads))
      ->capture_default_str();
  app.add_option("--vector-target", options.vector_target, "Instruction set of the pixel kernels")
      ->envname("TELEGL_VECTOR_TARGET")
      ->check(CLI::IsMember(targets))
      ->capture_default_str();
  app.add_option("--log-level", options.log_level, "The least that is logged")
      ->envname("TELEGL_LOG_LEVEL")
      ->check(CLI::IsMember({"debug", "info", "warning", "error", "off"}))
      ->capture_default_str();
  app.add_option("--hello-timeout", options.hello_timeout_seconds,
                 "Seconds that a new stream may stay silent")
      ->envname("TELEGL_HELLO_TIMEOUT")
      ->check(CLI::Range(1, 3600))
      ->capture_default_str();
  app.add_option("--grace", options.grace_seconds, "Seconds for which a client that is cut off may resume")
      ->envname("TELEGL_GRACE")
      ->check(CLI::Range(0, 86'400))
      ->capture_default_str();
  app.add_option("--cache", options.cache_bytes,
                 "Room for the arrays and images that a distant client has sent")
      ->envname("TELEGL_CACHE")
      ->transform(CLI::AsSizeValue(false).description(""))
      ->type_name("SIZE")
      ->default_str("64MiB");
  app.add_option("--shared-memory", options.shares_memory,
                 "Pass pixels through memory to clients on this machine")
      ->envname("TELEGL_SHARED_MEMORY")
      ->default_str("true");
  app.add_option("--parent-fd", options.parent_descriptor,
                 "An inherited stream socket: write a line to it when ready, and exit when it closes")
      ->envname("TELEGL_PARENT_FD")
      ->check(CLI::Range(0, std::numeric_limits<int>::max()).description(""));
  app.failure_message([](const CLI::App*, const CLI::Error& error) {
    return "telegl-server: " + wire::printable(error.what()) + " (see --help)\n";
  });

  try {
    app.parse(count, arguments);
    for (const std::string& text : listen) options.listen.push_back(parse_listen_address(text));
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : usage_status;
  }
  return options;
}

}  // namespace telegl::server
