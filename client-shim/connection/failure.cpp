#include "client-shim/connection/failure.h"

#include <cerrno>
#include <cstring>

#include "proto/objects.h"
#include "proto/printable.h"

namespace telegl::shim {
namespace {

constexpr const char* start_it =
    "Start telegl-server with --listen and this address, or correct the address.";
constexpr const char* check_port =
    "Check that the address is the one that telegl-server logs when it starts.";
constexpr const char* check_link =
    "Check the address, the network and any firewall, and that the server runs.";
constexpr const char* with_tls = "Set TELEGL_CA_FILE to the authority of the server's certificate.";
constexpr const char* without_tls =
    "Give the server --tls-cert and --tls-key, or unset TELEGL_CA_FILE, TELEGL_CERT_FILE and TELEGL_TLS.";
constexpr const char* read_log = "See the server's log.";

}  // namespace

Failure explain(Symptom symptom) {
  using enum Failure::Kind;
  switch (symptom) {
    case Symptom::unknown_name:
      return {"the host's name does not resolve", "Check its spelling, or use an IP address."};
    case Symptom::no_answer: return {"it does not answer", check_link, breakage};
    case Symptom::silence: return {"it has stopped answering", check_link, breakage};
    case Symptom::closed: return {"it closed the connection", check_port, breakage};
    case Symptom::closed_unheard:
      return {"it closed the connection (if it has TLS, set TELEGL_CA_FILE)", check_port, breakage};
    case Symptom::reset_stream: return {"the stream broke", check_link, breakage};
    case Symptom::at_connection_limit:
      return {"it is at its limit of connections", "Try again later, or raise its --max-connections.",
              breakage};
    case Symptom::has_tls: return {"it uses TLS: set TELEGL_CA_FILE", with_tls, breakage};
    case Symptom::lacks_tls: return {"it does not use TLS", without_tls};
    case Symptom::speaks_http1: return {"it is an HTTP server, not telegl-server", check_port, absence};
    case Symptom::speaks_no_grpc: break;
  }
  return {"it does not speak gRPC, so it is not telegl-server", check_port, absence};
}

Failure explain(GrpcStatus status, std::string_view message) {
  const std::string text = wire::printable(message, 300);
  switch (status) {
    case GrpcStatus::ok: return {"it ended the stream", read_log};
    case GrpcStatus::deadline_exceeded: return {"it does not answer", check_link};
    case GrpcStatus::unimplemented: return {"it is a gRPC server, but not telegl-server", check_port};
    case GrpcStatus::invalid_argument: return {"it refused what it was sent: " + text, read_log};
    case GrpcStatus::unauthenticated:
      return {"it refuses this client: " + text,
              text.find("certificate") != text.npos
                  ? "Set TELEGL_CERT_FILE and TELEGL_KEY_FILE to a certificate that the server trusts."
                  : "Set TELEGL_TOKEN to a token that is in the server's --token-file."};
    case GrpcStatus::unavailable:
    case GrpcStatus::cancelled:
    case GrpcStatus::unknown:
    case GrpcStatus::internal:
      return text.empty() ? explain(Symptom::reset_stream) : Failure{text, check_link, Failure::breakage};
    default:
      return {text.empty() ? "gRPC status " + std::to_string(static_cast<int>(status)) : text, read_log};
  }
}

Failure explain_errno(int error) {
  switch (error) {
    case ECONNREFUSED: return {"connection refused", start_it, Failure::absence};
    case ENOENT:
    case ENOTDIR: return {"there is no such socket", start_it, Failure::absence};
    case EACCES:
      return {"permission denied", "A server's Unix socket is private: run as the user who owns it."};
    case ENETUNREACH: return {"the network is unreachable", check_link, Failure::breakage};
    case EHOSTUNREACH: return {"there is no route to the host", check_link, Failure::breakage};
    case ETIMEDOUT: return explain(Symptom::silence);
    case ECONNRESET:
    case EPIPE: return explain(Symptom::closed);
    default: return {std::strerror(error), check_link, Failure::breakage};
  }
}

Failure explain_http_status(int status) {
  if (status == 503)
    return {"its balancer has no server to offer", "Check that the servers behind it run and are ready.",
            Failure::absence, true};
  const std::string cause = "it answers with HTTP status " + std::to_string(status);
  if (status == 401 || status == 403) return {cause, "Check what the proxy in front of the server asks for."};
  if (status == 404) return {cause + ", so it is not telegl-server", check_port};
  return {cause, check_link, Failure::breakage};
}

std::string explain_exception(const std::exception& error) {
  if (dynamic_cast<const std::bad_alloc*>(&error)) return "this process has run out of memory";
  const bool protocol = dynamic_cast<const wire::ProtocolError*>(&error) != nullptr;
  return std::string(protocol ? "it broke the protocol: " : "this process failed: ") + error.what();
}

}  // namespace telegl::shim
