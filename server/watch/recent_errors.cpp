#include "server/watch/recent_errors.h"

#include <algorithm>

#include "telegl/v1/renderer.pb.h"

namespace telegl::server {
namespace {

constexpr size_t errors_kept_per_tenant = 20;
constexpr int errors_described = 50;

}  // namespace

void RecentErrors::add(const std::string& tenant, uint64_t session, const std::string& program,
                       const v1::Error& error) {
  const std::lock_guard lock(mutex_);
  std::deque<Entry>& entries = by_tenant_[tenant];
  auto entry = std::ranges::find_if(entries, [&](const Entry& old) {
    return old.session == session && old.code == error.code() && old.call == error.call();
  });
  if (entry == entries.end()) {
    if (entries.size() == errors_kept_per_tenant)
      entries.erase(std::ranges::min_element(entries, {}, &Entry::time));
    entry = entries.insert(entries.end(), {session, program, error.call(), error.code()});
  }
  entry->reason = error.reason();
  entry->count += 1 + error.omitted();
  entry->time = std::chrono::steady_clock::now();
}

void RecentErrors::describe(v1::StatusReply& status, const std::string* tenant) const {
  auto& errors = *status.mutable_recent_errors();
  const std::lock_guard lock(mutex_);
  const auto now = std::chrono::steady_clock::now();
  for (const auto& [name, entries] : by_tenant_) {
    if (tenant && *tenant != name) continue;
    for (const Entry& entry : entries) {
      v1::RecentError& error = *errors.Add();
      error.set_session(entry.session);
      error.set_tenant(name);
      error.set_program(entry.program);
      error.set_call(entry.call);
      error.set_code(entry.code);
      error.set_reason(entry.reason);
      error.set_count(entry.count);
      error.set_seconds_ago(std::chrono::duration<double>(now - entry.time).count());
    }
  }
  std::sort(errors.pointer_begin(), errors.pointer_end(), [](const auto* first, const auto* second) {
    return first->seconds_ago() < second->seconds_ago();
  });
  while (errors.size() > errors_described) errors.RemoveLast();
}

}  // namespace telegl::server
