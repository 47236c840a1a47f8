// `telegl status`, which the telegl command starts as `telegl-status text|json ADDRESS`.
#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <span>

#include "client-shim/connection/log.h"
#include "client-shim/connection/status.h"

namespace telegl::shim {
namespace {

using Json = nlohmann::ordered_json;

std::string duration_text(double seconds) {
  if (seconds < 120) return fmt::format("{:.0f} s", seconds);
  if (seconds < 2 * 3600) return fmt::format("{:.0f} min", seconds / 60);
  if (seconds < 48 * 3600) return fmt::format("{:.0f} h", seconds / 3600);
  return fmt::format("{:.0f} days", seconds / (24 * 3600));
}

std::string bytes_text(uint64_t bytes) {
  if (bytes < 1024) return fmt::format("{} B", bytes);
  auto amount = static_cast<double>(bytes) / 1024;
  std::string_view prefixes = "KMGTPE";
  for (; amount >= 1024; amount /= 1024) prefixes.remove_prefix(1);
  return fmt::format("{:.1f} {}iB", amount, prefixes.front());
}

std::string state_text(const ClientSessionStatus& session) {
  if (session.cut_off) return " (cut off)";
  return session.call_seconds >= 1 ? " (in one call for " + duration_text(session.call_seconds) + ")" : "";
}

void print_sessions(const ServerStatus& status) {
  constexpr std::string_view row =
      "{:>6} {:>8} {:>8} {:>8} {:>12} {:>8} {:>7} {:>10} {:>10} {:>10}  {:<12} {}{}\n";
  fmt::print("\n");
  fmt::print(row, "id", "age", "contexts", "surfaces", "calls", "frames", "errors", "memory", "received",
             "sent", "tenant", "program", "");
  for (const ClientSessionStatus& session : status.sessions)
    fmt::print(row, session.id, duration_text(session.seconds), session.contexts, session.surfaces,
               session.calls, session.frames, session.errors, bytes_text(session.memory_bytes),
               bytes_text(session.bytes_received), bytes_text(session.bytes_sent), session.tenant,
               session.program, state_text(session));
  if (status.session_count > status.sessions.size())
    fmt::print("and {} more\n", status.session_count - status.sessions.size());
}

void print_errors(std::span<const RecentError> errors) {
  fmt::print("\nrecent GL errors\n");
  for (const RecentError& error : errors)
    fmt::print("{:>8} ago  {} ({}): {}: {}: {}{}\n", duration_text(error.seconds_ago), error.program,
               error.session, error.call, error.error, error.reason,
               error.count > 1 ? fmt::format(" ({} times)", error.count) : "");
}

void print_text(std::string_view address, const ServerStatus& status) {
  fmt::print("server           {}\n", address);
  fmt::print("version          {} (protocol {})\n", status.version, status.protocol_version);
  if (!status.why_not_ready.empty()) fmt::print("not ready        {}\n", status.why_not_ready);
  fmt::print("up for           {}\n", duration_text(status.uptime_seconds));
  fmt::print("load             {:.0f}% of {} {} ({})\n", status.load * 100, status.threads,
             status.threads == 1 ? "thread" : "threads", status.vector_target);
  fmt::print("round trip       {:.2f} ms\n", status.round_trip_seconds * 1000);
  if (!status.tenant.empty()) fmt::print("tenant           {}\n", status.tenant);
  fmt::print("memory           {} of {}\n", bytes_text(status.memory_bytes),
             bytes_text(status.memory_limit_bytes));
  fmt::print("client sessions  {}\n", status.session_count);
  if (!status.sessions.empty()) print_sessions(status);
  if (!status.recent_errors.empty()) print_errors(status.recent_errors);
}

void print_text(std::string_view /*address*/, const StatusFailure& failure) {
  log_line(failure.problem);
  log_line(failure.remedy);
}

Json to_json(std::string_view address, const ServerStatus& status) {
  Json sessions = Json::array();
  for (const ClientSessionStatus& session : status.sessions)
    sessions.push_back({{"id", session.id},
                        {"program", session.program},
                        {"tenant", session.tenant},
                        {"peer", session.peer},
                        {"seconds", session.seconds},
                        {"busy_seconds", session.busy_seconds},
                        {"call_seconds", session.call_seconds},
                        {"cut_off", session.cut_off},
                        {"contexts", session.contexts},
                        {"surfaces", session.surfaces},
                        {"calls", session.calls},
                        {"frames", session.frames},
                        {"errors", session.errors},
                        {"memory_bytes", session.memory_bytes},
                        {"bytes_received", session.bytes_received},
                        {"bytes_sent", session.bytes_sent}});
  Json errors = Json::array();
  for (const RecentError& error : status.recent_errors)
    errors.push_back({{"session", error.session},
                      {"program", error.program},
                      {"tenant", error.tenant},
                      {"call", error.call},
                      {"error", error.error},
                      {"reason", error.reason},
                      {"count", error.count},
                      {"seconds_ago", error.seconds_ago}});
  return {{"ok", true},
          {"address", address},
          {"ready", status.why_not_ready.empty()},
          {"version", status.version},
          {"protocol_version", status.protocol_version},
          {"uptime_seconds", status.uptime_seconds},
          {"threads", status.threads},
          {"vector_target", status.vector_target},
          {"load", status.load},
          {"round_trip_seconds", status.round_trip_seconds},
          {"tenant", status.tenant},
          {"memory_bytes", status.memory_bytes},
          {"memory_limit_bytes", status.memory_limit_bytes},
          {"session_count", status.session_count},
          {"sessions", sessions},
          {"recent_errors", errors}};
}

Json to_json(std::string_view address, const StatusFailure& failure) {
  return {{"ok", false}, {"address", address}, {"problem", failure.problem}, {"remedy", failure.remedy}};
}

std::vector<StatusAnswer> ask(std::string_view addresses) {
  if (!addresses.empty()) return query_status(addresses);
  return {{"", StatusFailure{"no server is named",
                             "give --server ADDRESS or set TELEGL_SERVER, as host:port or unix:PATH"}}};
}

int report(std::string_view addresses, bool json) {
  const std::vector<StatusAnswer> answers = ask(addresses);
  Json servers = Json::array();
  bool any_answered = false;
  for (const StatusAnswer& answer : answers) {
    const bool answered = std::holds_alternative<ServerStatus>(answer.content);
    if (!json && answered && any_answered) fmt::print("\n");
    any_answered |= answered;
    std::visit(
        [&](const auto& content) {
          json ? servers.push_back(to_json(answer.address, content)) : print_text(answer.address, content);
        },
        answer.content);
  }
  if (json) {
    const Json all = servers.size() == 1 ? servers[0] : Json{{"ok", any_answered}, {"servers", servers}};
    // The address is the user's, and need not be UTF-8.
    fmt::print("{}\n", all.dump(2, ' ', false, Json::error_handler_t::replace));
  }
  return any_answered ? 0 : 1;
}

}  // namespace
}  // namespace telegl::shim

int main(int count, char** words) {
  try {
    if (count == 3) return telegl::shim::report(words[2], words[1] == std::string_view("json"));
    telegl::shim::log_line("this program is a part of `telegl status`: run that instead");
  } catch (const std::exception& error) {
    telegl::shim::log_line(error.what());
  }
  return 1;
}
