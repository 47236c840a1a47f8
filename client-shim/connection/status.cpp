#include "client-shim/connection/status.h"

#include <future>

#include "client-shim/connection/channel.h"
#include "client-shim/connection/server_choice.h"
#include "proto/error_names.h"
#include "proto/printable.h"

namespace telegl::shim {
namespace {

ServerStatus decode(const v1::StatusReply& reply) {
  ServerStatus status{.why_not_ready = wire::printable(reply.why_not_ready()),
                      .version = wire::printable(reply.software_version()),
                      .protocol_version = reply.protocol_version(),
                      .threads = reply.threads(),
                      .vector_target = wire::printable(reply.vector_target()),
                      .load = reply.load(),
                      .uptime_seconds = reply.uptime_seconds(),
                      .session_count = reply.session_count(),
                      .tenant = wire::printable(reply.tenant()),
                      .memory_bytes = reply.memory_bytes(),
                      .memory_limit_bytes = reply.memory_limit_bytes()};
  for (const v1::SessionStatus& session : reply.sessions())
    status.sessions.push_back({session.id(), wire::printable(session.program()), session.seconds(),
                               session.contexts(), session.surfaces(), session.calls(),
                               session.bytes_received(), session.bytes_sent(),
                               wire::printable(session.tenant()), wire::printable(session.peer()),
                               session.memory_bytes(), session.errors(), session.frames(), session.cut_off(),
                               session.busy_seconds(), session.call_seconds()});
  for (const v1::RecentError& error : reply.recent_errors())
    status.recent_errors.push_back({error.session(), wire::printable(error.program()),
                                    wire::printable(error.tenant()), wire::printable(error.call()),
                                    wire::error_name(error.code()), wire::printable(error.reason()),
                                    error.count(), error.seconds_ago()});
  return status;
}

std::string problem_with(std::string_view address) {
  return "cannot reach the server at " + wire::printable(address, longest_named_servers) + ": ";
}

std::variant<ServerStatus, StatusFailure> ask_one(const wire::Address& parsed) {
  const std::string problem = problem_with(parsed.text_with_number());
  std::optional<Channel> channel;
  try {
    channel.emplace(parsed);
  } catch (const std::runtime_error& error) {
    return StatusFailure{problem + wire::printable(error.what()), "Correct the variable or the file."};
  }
  const Deadline deadline = Deadline::clock::now() + connect_timeout;
  v1::StatusReply reply;
  std::chrono::duration<double> round_trip{};
  // The first call also connects, so the second gives the round trip.
  for (int call = 0; call < 2; ++call) {
    const auto start = std::chrono::steady_clock::now();
    if (const std::optional<Failure> failure = channel->ask_status(reply, deadline))
      return StatusFailure{problem + failure->cause, failure->remedy};
    round_trip = std::chrono::steady_clock::now() - start;
  }
  ServerStatus status = decode(reply);
  status.round_trip_seconds = round_trip.count();
  return status;
}

}  // namespace

std::vector<StatusAnswer> query_status(std::string_view addresses) {
  Addresses servers;
  try {
    servers = resolve(parse_servers(addresses));
  } catch (const std::invalid_argument& error) {
    return {{std::string(addresses), StatusFailure{problem_with(addresses) + error.what(),
                                                   "Write the address as host:port or unix:PATH."}}};
  }
  std::vector<std::future<std::variant<ServerStatus, StatusFailure>>> pending;
  pending.reserve(servers.size());
  for (const wire::Address& server : servers)
    pending.push_back(std::async(std::launch::async, ask_one, server));
  std::vector<StatusAnswer> answers;
  for (size_t index = 0; index < servers.size(); ++index)
    answers.push_back({servers[index].text_with_number(), pending[index].get()});
  return answers;
}

}  // namespace telegl::shim
