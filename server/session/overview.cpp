#include "server/session/overview.h"

#include <unistd.h>

#include <fstream>

#include "render-core/threads/thread_pool.h"
#include "render-core/vector/targets.h"
#include "server/session/session_list.h"
#include "server/watch/recent_errors.h"

namespace telegl::server {
namespace {

// Keeps a status reply within the size of a message.
constexpr int max_described_sessions = 1000;

uint64_t resident_bytes() {
  uint64_t mapped_pages = 0, resident_pages = 0;
  std::ifstream("/proc/self/statm") >> mapped_pages >> resident_pages;
  return resident_pages * sysconf(_SC_PAGESIZE);
}

}  // namespace

Overview::Overview(const SessionServices& services) : services_(services), load_(services.threads.size()) {}

v1::StatusReply Overview::status(const std::string* tenant) const {
  v1::StatusReply reply;
  reply.set_protocol_version(wire::protocol_version);
  reply.set_software_version(TELEGL_VERSION);
  reply.set_threads(services_.threads.size());
  reply.set_vector_target(std::string(current_vector_target()));
  reply.set_load(load_.load());
  reply.set_uptime_seconds(std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count());
  const Budget& memory =
      *(tenant ? services_.tenants.named(*tenant).budgets : services_.tenants.server()).memory;
  reply.set_memory_bytes(memory.used());
  reply.set_memory_limit_bytes(memory.limit());
  reply.set_why_not_ready(why_not_ready().value_or(""));
  reply.set_client_count(services_.tenants.server().clients->used());
  if (tenant) reply.set_tenant(*tenant);
  for (const auto& session : services_.list.oldest_first()) {
    if (tenant && session->tenant().name != *tenant) continue;
    reply.set_session_count(reply.session_count() + 1);
    if (reply.sessions_size() < max_described_sessions) session->describe(*reply.add_sessions());
  }
  services_.errors.describe(reply, tenant);
  return reply;
}

std::string Overview::metrics() const {
  Meters& meters = services_.meters;
  const Budgets& server = services_.tenants.server();
  meters.sessions.Set(server.clients->used());
  meters.contexts.Set(server.contexts->used());
  meters.memory.Set(server.memory->used());
  meters.memory_limit.Set(server.memory->limit());
  meters.resident_memory.Set(resident_bytes());
  meters.load.Set(load_.load());
  for (Tenant* tenant : services_.tenants.all()) {
    tenant->meters.sessions.Set(tenant->budgets.clients->used());
    tenant->meters.memory.Set(tenant->budgets.memory->used());
  }
  return meters.text();
}

std::optional<std::string> Overview::why_not_ready() const {
  const Budgets& server = services_.tenants.server();
  if (services_.list.is_closed()) return "the server is stopping";
  if (server.memory->used() >= server.memory->limit()) return "the server is at its memory limit";
  if (server.clients->used() < server.clients->limit() ||
      std::ranges::any_of(services_.list.oldest_first(), &ClientSession::is_unattended))
    return std::nullopt;
  return "the server is at its limit of clients";
}

}  // namespace telegl::server
