#include "client-shim/connection/failure.h"

#include <grpc/status.h>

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
constexpr const char* without_tls =
    "Give the server --tls-cert and --tls-key, or unset TELEGL_CA_FILE, TELEGL_CERT_FILE and TELEGL_TLS.";
constexpr const char* read_log = "See the server's log.";

struct Symptom {
  std::string_view text;
  const char* cause;
  const char* remedy;
  Failure::Kind kind = Failure::breakage;
};

// gRPC gives every failure of the network one code, so only its text tells them apart.
constexpr Symptom symptoms[] = {
    {"Connection refused", "connection refused", start_it, Failure::absence},
    {"No such file", "there is no such socket", start_it, Failure::absence},
    {"Permission denied", "permission denied",
     "A server's Unix socket is private: run as the user who owns it.", Failure::refusal},
    {"DNS resolution failed", "the host's name does not resolve",
     "Check its spelling, or use an IP address."},
    {"unreachable", "the network is unreachable", check_link},
    {"No route to host", "there is no route to the host", check_link},
    {"keepalive", "it has stopped answering", check_link},
    {"timed out", "it has stopped answering", check_link},
    {"wrong version number", "it does not use TLS", without_tls, Failure::refusal},
    {"http1.x", "it is an HTTP server, not telegl-server", check_port, Failure::absence},
    {"parsing HTTP/2", "it does not speak gRPC, so it is not telegl-server", check_port, Failure::absence},
    {"Socket closed", closed_connection, check_port},
    {"Connection reset", closed_connection, check_port},
    {"Broken pipe", closed_connection, check_port},
};

}  // namespace

Failure explain_failure(int code, std::string_view message) {
  const std::string text = wire::printable(message, 300);
  switch (code) {
    case GRPC_STATUS_OK: return {"it ended the stream", read_log};
    case GRPC_STATUS_DEADLINE_EXCEEDED: return {"it does not answer", check_link};
    case GRPC_STATUS_UNIMPLEMENTED: return {"it is a gRPC server, but not telegl-server", check_port};
    case GRPC_STATUS_INVALID_ARGUMENT: return {"it refused what it was sent: " + text, read_log};
    case GRPC_STATUS_UNAUTHENTICATED:
      return {"it refuses this client: " + text,
              text.find("certificate") != text.npos
                  ? "Set TELEGL_CERT_FILE and TELEGL_KEY_FILE to a certificate that the server trusts."
                  : "Set TELEGL_TOKEN to a token that is in the server's --token-file."};
    case GRPC_STATUS_UNAVAILABLE:
      if (message.find("status: 503") != message.npos)
        return {"its balancer has no server to offer", "Check that the servers behind it run and are ready.",
                Failure::absence, true};
      for (const Symptom& symptom : symptoms)
        if (message.find(symptom.text) != message.npos) return {symptom.cause, symptom.remedy, symptom.kind};
      return {text, check_link, Failure::breakage};
    case GRPC_STATUS_CANCELLED:
    case GRPC_STATUS_UNKNOWN:
    case GRPC_STATUS_INTERNAL:
      return {text.empty() ? "the stream broke" : text, check_link, Failure::breakage};
    default: return {text.empty() ? "gRPC status " + std::to_string(code) : text, read_log};
  }
}

std::string explain_exception(const std::exception& error) {
  const bool protocol = dynamic_cast<const wire::ProtocolError*>(&error) != nullptr;
  return std::string(protocol ? "it broke the protocol: " : "this process failed: ") + error.what();
}

}  // namespace telegl::shim
