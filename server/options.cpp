#include "server/options.h"

#include <CLI/CLI.hpp>

#include "proto/printable.h"
#include "render-core/vector/targets.h"
#include "server/limits/byte_size.h"
#include "server/limits/machine.h"

namespace telegl::server {
namespace {

constexpr int max_threads = 1024;
constexpr int usage_status = 2;
constexpr uint16_t usual_admin_port = 7412, usual_health_port = 7413;

wire::Address parse_listen_address(const std::string& flag, const std::string& text, uint16_t usual_port) {
  try {
    return wire::Address::parse(text, usual_port);
  } catch (const std::invalid_argument& error) {
    throw CLI::ValidationError(flag + " " + text, error.what());
  }
}

std::string in_bytes(const std::string& size) {
  try {
    return std::to_string(parse_byte_size(size));
  } catch (const std::invalid_argument& error) {
    throw CLI::ValidationError(size, error.what());
  }
}

// --client-memory has TELEGL_CLIENT_MEMORY.
CLI::Option* add_setting(CLI::App& app, const std::string& flag, auto& value, const std::string& meaning) {
  std::string variable = "TELEGL" + flag.substr(1);
  for (char& letter : variable) letter = letter == '-' ? '_' : static_cast<char>(std::toupper(letter));
  return app.add_option(flag, value, meaning)->envname(variable);
}

void add_access_options(CLI::App& app, AccessFiles& files) {
  const auto add = [&](const std::string& flag, std::string& file, const std::string& meaning) {
    // An unset shell variable must not turn a protection off.
    return add_setting(app, flag, file, meaning)
        ->type_name("FILE")
        ->group("Access (SIGHUP reloads the files)")
        ->check([](const std::string& name) { return name.empty() ? "the file's name is empty" : ""; });
  };
  add("--token-file", files.tokens,
      "Clients need one of its tokens: a tenant's name and a token on each line");
  add("--admin-token-file", files.admin_tokens, "The same, for pictures and actions on the admin port");
  CLI::Option* certificate = add("--tls-cert", files.certificate, "The ports' certificate chain, in PEM");
  certificate->needs(add("--tls-key", files.key, "Its private key, in PEM")->needs(certificate));
  add("--tls-client-ca", files.client_authorities,
      "Clients on the ports need a certificate from one of these")
      ->needs(certificate);
}

void add_limit_options(CLI::App& app, Limits& limits) {
  const auto add_size = [&](const std::string& flag, uint64_t& size, const std::string& whose,
                            const char* usual) {
    const auto check = [](const std::string& bytes) {
      const double number = std::strtod(bytes.c_str(), nullptr);
      return number >= 1 << 20 && number <= 0x1p50 ? "" : "the size is not from 1MiB to 1PiB";
    };
    add_setting(app, flag, size, "Memory for " + whose)
        ->group("Limits")
        ->type_name("SIZE")
        ->default_str(usual)
        ->transform(in_bytes)
        ->check(check);
  };
  const auto add_count = [&](const std::string& flag, uint64_t& count, const std::string& meaning) {
    add_setting(app, flag, count, meaning)
        ->group("Limits")
        ->check(CLI::Range(1, 1 << 24).description(""))
        ->capture_default_str();
  };
  add_size("--max-memory", limits.server.memory, "all clients", "3/4 of the machine's");
  add_size("--tenant-memory", limits.tenant.memory, "each tenant", "3/4 of --max-memory");
  add_size("--client-memory", limits.client.memory, "each client", "1/2 of --max-memory");
  add_count("--max-contexts", limits.server.contexts, "GL contexts in all");
  add_count("--tenant-contexts", limits.tenant.contexts, "GL contexts for each tenant");
  add_count("--client-contexts", limits.client.contexts, "GL contexts for each client");
  add_count("--max-clients", limits.server.clients, "Client sessions in all");
  add_count("--tenant-clients", limits.tenant.clients, "Client sessions for each tenant");
  add_count("--max-connections", limits.connections,
            "TCP connections, with those that have shown no token yet");
}

}  // namespace

std::variant<Options, int> parse_options(int count, const char* const* arguments) {
  Options options{.threads = std::min(usable_processors(), max_threads),
                  .vector_target = std::string(current_vector_target())};
  std::vector<std::string> listen = {std::string(wire::default_address)};
  const std::vector<std::string> targets(supported_vector_targets().begin(),
                                         supported_vector_targets().end());

  CLI::App app("Renders OpenGL for programs that run on telegl's client shim.", "telegl-server");
  app.set_version_flag("--version", "telegl-server " TELEGL_VERSION);
  app.add_option("--listen", listen, "host, host:port or unix:PATH. Repeat it, or use commas, for several")
      ->envname("TELEGL_LISTEN")
      ->type_name("ADDRESS")
      ->delimiter(',')
      ->default_str(listen[0]);
  std::string admin_listen;
  add_setting(app, "--admin-listen", admin_listen,
              "Where to serve probes, metrics and the admin page, over HTTP")
      ->type_name("ADDRESS");
  std::string health_listen;
  add_setting(app, "--health-listen", health_listen, "Where to serve gRPC's health checks alone, without TLS")
      ->type_name("ADDRESS");
  app.add_flag("--insecure", options.insecure,
               "Allow listening beyond loopback without TLS and authentication")
      ->envname("TELEGL_INSECURE");
  app.add_flag("--insecure-admin", options.insecure_admin, "Allow that for the admin and health ports alone")
      ->envname("TELEGL_INSECURE_ADMIN");
  app.add_option("--threads", options.threads, "Threads that render, shared by all clients")
      ->envname("TELEGL_THREADS")
      ->check(CLI::Range(1, max_threads))
      ->capture_default_str();
  app.add_option("--vector-target", options.vector_target, "Instruction set of the pixel kernels")
      ->envname("TELEGL_VECTOR_TARGET")
      ->check(CLI::IsMember(targets))
      ->capture_default_str();
  add_setting(app, "--dump-shaders", options.shader_dump_folder,
              "Where to write each shader's IR and machine code")
      ->type_name("FOLDER")
      ->check(CLI::ExistingDirectory);
  app.add_option("--log-level", options.log_level, "The least that is logged")
      ->envname("TELEGL_LOG_LEVEL")
      ->check(CLI::IsMember({"debug", "info", "warning", "error", "off"}))
      ->capture_default_str();
  add_setting(app, "--log-format", options.log_format, "How each line of the log is written")
      ->check(CLI::IsMember({"text", "json"}))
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
  add_setting(app, "--drain", options.drain_seconds, "Seconds for which clients may go on after SIGTERM")
      ->check(CLI::Range(0, 7 * 86'400))
      ->capture_default_str();
  app.add_option("--cache", options.cache_bytes,
                 "Room for the arrays and images that a distant client has sent")
      ->envname("TELEGL_CACHE")
      ->transform(in_bytes)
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
  add_access_options(app, options.access);
  add_limit_options(app, options.limits);
  app.failure_message([](const CLI::App*, const CLI::Error& error) {
    return "telegl-server: " + wire::printable(error.what()) + " (see --help)\n";
  });

  try {
    app.parse(count, arguments);
    for (const std::string& text : listen)
      options.listen.push_back(parse_listen_address("--listen", text, wire::default_port));
    if (!admin_listen.empty())
      options.admin_listen = parse_listen_address("--admin-listen", admin_listen, usual_admin_port);
    if (!health_listen.empty())
      options.health_listen = parse_listen_address("--health-listen", health_listen, usual_health_port);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : usage_status;
  }
  options.limits.complete();
  // Where nothing tells tenants apart there is only one, which only the server's limits hold back.
  if (Limits& limits = options.limits; !options.access.authenticates()) {
    constexpr uint64_t unlimited = uint64_t{1} << 60;
    if (app.count("--tenant-memory") == 0) limits.tenant.memory = unlimited;
    if (app.count("--tenant-contexts") == 0) limits.tenant.contexts = unlimited;
    if (app.count("--tenant-clients") == 0) limits.tenant.clients = unlimited;
  }
  return options;
}

}  // namespace telegl::server
