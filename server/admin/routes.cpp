#include "server/admin/routes.h"

#include <png.h>

#include <charconv>
#include <nlohmann/json.hpp>
#include <sstream>

#include "page_files.h"
#include "proto/error_names.h"
#include "server/access/secrets.h"
#include "server/session/session_list.h"

namespace telegl::server {
namespace {

using Json = nlohmann::ordered_json;

// A client shows its picture between two calls, and one call may take much longer than this.
constexpr std::chrono::seconds picture_patience{2};

HttpResponse json_response(unsigned status, const Json& body) {
  return {status, "application/json", body.dump(2, ' ', false, Json::error_handler_t::replace) + "\n"};
}

HttpResponse problem(unsigned status, const std::string& cause) {
  return json_response(status, {{"error", cause}});
}

HttpResponse wrong_method(const std::string& allowed) {
  HttpResponse response = problem(405, "the method must be " + allowed);
  response.headers.emplace_back("Allow", allowed);
  return response;
}

Credentials credentials_of(const HttpRequest& request) {
  Credentials credentials;
  credentials.set_token(request.authorization);
  return credentials;
}

std::string random_hex(size_t bytes) {
  constexpr std::string_view digits = "0123456789abcdef";
  std::string text;
  for (const uint8_t byte : random_bytes(bytes)) text += {digits[byte / 16], digits[byte % 16]};
  return text;
}

std::optional<std::string> parameter(const HttpRequest& request, const std::string& name) {
  std::istringstream query(request.query);
  for (std::string pair; std::getline(query, pair, '&');)
    if (pair.starts_with(name + "=")) return pair.substr(name.size() + 1);
  return std::nullopt;
}

// A page from elsewhere can point a name of its own at a loopback port, and so read from it.
bool names_this_machine(const std::string& host) try {
  const auto address = wire::Address::parse(host);
  return !address.is_unix() && address.is_local();
} catch (const std::invalid_argument&) {
  return false;
}

// What a client needs in order to connect there. TLS covers no Unix socket.
Json to_json(const wire::Address& address, const AccessFiles& access) {
  const bool has_tls = access.has_tls() && !address.is_unix();
  return {{"address", address.text()},
          {"tls", has_tls},
          {"needs_token", !access.tokens.empty()},
          {"needs_certificate", has_tls && !access.client_authorities.empty()}};
}

Json to_json(const v1::SessionStatus& session) {
  return {{"id", session.id()},
          {"program", session.program()},
          {"tenant", session.tenant()},
          {"peer", session.peer()},
          {"seconds", session.seconds()},
          {"busy_seconds", session.busy_seconds()},
          {"call_seconds", session.call_seconds()},
          {"cut_off", session.cut_off()},
          {"contexts", session.contexts()},
          {"surfaces", session.surfaces()},
          {"calls", session.calls()},
          {"frames", session.frames()},
          {"errors", session.errors()},
          {"memory_bytes", session.memory_bytes()},
          {"bytes_received", session.bytes_received()},
          {"bytes_sent", session.bytes_sent()}};
}

Json to_json(const v1::RecentError& error) {
  return {{"session", error.session()},
          {"program", error.program()},
          {"tenant", error.tenant()},
          {"call", error.call()},
          {"error", wire::error_name(error.code())},
          {"reason", error.reason()},
          {"count", error.count()},
          {"seconds_ago", error.seconds_ago()}};
}

HttpResponse png_response(const wire::Readback& picture) {
  if (!picture.rows) return {204};
  png_image image{.version = PNG_IMAGE_VERSION,
                  .width = static_cast<png_uint_32>(picture.region.width),
                  .height = static_cast<png_uint_32>(picture.region.height),
                  .format = PNG_FORMAT_RGB,
                  .flags = PNG_IMAGE_FLAG_FAST};
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
  std::string bytes(size, '\0');
  if (!png_image_write_to_memory(&image, bytes.data(), &size, 0, picture.rows.get(), 0, nullptr))
    return problem(500, image.message);
  bytes.resize(size);
  return {200, "image/png", std::move(bytes)};
}

}  // namespace

Routes::Routes(const SessionServices& services, const Overview& overview, bool is_local)
    : services_(services), overview_(overview), is_local_(is_local), instance_(random_hex(8)) {}

void Routes::answer(const HttpRequest& request, const HttpServer::Respond& respond) const try {
  constexpr std::string_view sessions = "/api/sessions/";
  if (request.path.starts_with(sessions))
    return act_on_session(request, std::string_view(request.path).substr(sessions.size()), respond);
  respond(request.method == "GET" ? get(request) : wrong_method("GET"));
} catch (const AccessDenied& denial) {
  services_.meters.count_refusal("admin_token");
  log_refusal(std::string("an admin request is refused: ") + denial.what(), {});
  HttpResponse response = problem(401, denial.what());
  response.headers.emplace_back("WWW-Authenticate", "Bearer");
  respond(std::move(response));
}

HttpResponse Routes::get(const HttpRequest& request) const {
  const std::string& path = request.path;
  if (path == "/") return {200, "text/html; charset=utf-8", std::string(page::html)};
  if (path == "/page.css") return {200, "text/css; charset=utf-8", std::string(page::css)};
  if (path == "/page.js") return {200, "text/javascript; charset=utf-8", std::string(page::js)};
  if (path == "/healthz") return {200, "text/plain", "ok\n"};
  if (path == "/readyz") {
    const std::optional<std::string> cause = overview_.why_not_ready();
    return {cause ? 503U : 200U, "text/plain", cause.value_or("ready") + "\n"};
  }
  if (path == "/metrics") return {200, "text/plain; version=0.0.4; charset=utf-8", overview_.metrics()};
  if (path == "/api/status") return status(request);
  return problem(404, "there is no such path");
}

// Without a token, clients are listed only for one who could ask `telegl status` for them anyway.
HttpResponse Routes::status(const HttpRequest& request) const {
  const bool is_admin =
      !request.authorization.empty() && !services_.gate.admin_of(credentials_of(request)).empty();
  const v1::StatusReply status = overview_.status(nullptr);
  Json body = {{"version", status.software_version()},
               {"instance", instance_},
               {"ready", status.why_not_ready().empty()},
               {"why_not_ready", status.why_not_ready()},
               {"draining", services_.list.is_closed()},
               {"uptime_seconds", status.uptime_seconds()},
               {"threads", status.threads()},
               {"vector_target", status.vector_target()},
               {"load", status.load()},
               {"memory_bytes", status.memory_bytes()},
               {"memory_limit_bytes", status.memory_limit_bytes()},
               {"session_count", status.session_count()},
               {"session_limit", services_.tenants.limits().server.clients},
               {"has_admin_tokens", !services_.gate.files().admin_tokens.empty()},
               {"admin", is_admin}};
  if (is_admin ||
      (is_local_ && !services_.gate.files().authenticates() && names_this_machine(request.host))) {
    for (const char* list : {"listeners", "sessions", "recent_errors"}) body[list] = Json::array();
    for (const auto& address : addresses_)
      body["listeners"].push_back(to_json(address, services_.gate.files()));
    for (const auto& session : status.sessions()) body["sessions"].push_back(to_json(session));
    for (const auto& error : status.recent_errors()) body["recent_errors"].push_back(to_json(error));
  }
  return json_response(200, body);
}

void Routes::act_on_session(const HttpRequest& request, std::string_view rest,
                            const HttpServer::Respond& respond) const {
  const std::string admin = services_.gate.admin_of(credentials_of(request));
  uint64_t id = 0;
  const auto [end, error] = std::from_chars(rest.begin(), rest.end(), id);
  const std::string_view part(end, rest.end());
  if (error != std::errc{} || (!part.empty() && part != "/picture"))
    return respond(problem(404, "there is no such path"));
  const std::string method = part.empty() ? "DELETE" : "GET";
  if (request.method != method) return respond(wrong_method(method));
  if (parameter(request, "instance").value_or(instance_) != instance_)
    return respond(problem(409, "that client session was of another run of the server"));
  const auto session = services_.list.find(id);
  if (!session) return respond(problem(404, "there is no client session " + std::to_string(id)));
  if (!part.empty()) return send_picture(*session, respond);

  log_info("an operator ends a client session", {{"client", id}, {"admin", admin}});
  session->end(Ending::by_operator, "the operator has ended this client session");
  respond({204});
}

void Routes::send_picture(ClientSession& session, const HttpServer::Respond& respond) const {
  const auto waiting = std::make_shared<HttpServer::Respond>(respond);
  const auto respond_once = [waiting](HttpResponse response) {
    if (*waiting) std::exchange(*waiting, nullptr)(std::move(response));
  };
  const auto give_up = [=] {
    respond_once(problem(503, "the client is in the middle of a long call, or has gone"));
  };
  const bool asked =
      session.ask_for_picture([after = services_.after, respond_once](const wire::Readback& picture) {
        after({}, [=] { respond_once(png_response(picture)); });
      });
  asked ? services_.after(picture_patience, give_up) : give_up();
}

}  // namespace telegl::server
