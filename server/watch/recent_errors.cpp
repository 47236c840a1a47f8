#include "server/watch/recent_errors.h"

#include <algorithm>
#include <tuple>

#include "telegl/v1/renderer.pb.h"

namespace telegl::server {
namespace {

using ErrorEntry = RecentErrors::Entry;

constexpr size_t errors_kept_per_tenant = 20;
constexpr size_t errors_described = 50;
// Longer gives the operator more time to see a quiet client's error, and leaves less room for today's.
constexpr std::chrono::hours stale_after{1};

bool is_stale(const ErrorEntry& entry, RecentErrors::Clock::time_point now) {
  return now - entry.time > stale_after;
}

// How many entries have the same program as `entry`, the same client, and the same call of that client.
// Programs come first, since one that is run over and over is as noisy as one that runs for long.
std::tuple<int, int, int> crowding(const std::vector<ErrorEntry>& entries, const ErrorEntry& entry) {
  int of_program = 0, of_client = 0, of_call = 0;
  for (const ErrorEntry& other : entries) {
    const bool is_same_client = other.session == entry.session;
    of_program += is_same_client || other.program == entry.program;
    of_client += is_same_client;
    of_call += is_same_client && other.call == entry.call;
  }
  return {of_program, of_client, of_call};
}

// Takes out the oldest if it is stale, and otherwise the oldest of the most crowded.
ErrorEntry evict(std::vector<ErrorEntry>& entries, RecentErrors::Clock::time_point now) {
  auto victim = entries.begin();
  if (!is_stale(*victim, now)) {
    std::tuple<int, int, int> most;
    for (auto entry = entries.begin(); entry != entries.end(); ++entry)
      if (const auto crowd = crowding(entries, *entry); crowd > most) most = crowd, victim = entry;
  }
  ErrorEntry evicted = std::move(*victim);
  entries.erase(victim);
  return evicted;
}

}  // namespace

void RecentErrors::add(const std::string& tenant, uint64_t session, const std::string& program,
                       const v1::Error& error, Clock::time_point now) {
  const std::lock_guard lock(mutex_);
  std::vector<Entry>& entries = by_tenant_[tenant];
  const auto same = std::ranges::find_if(entries, [&](const Entry& old) {
    return old.session == session && old.code == error.code() && old.call == error.call() &&
           old.reason == error.reason();
  });
  if (same != entries.end()) {
    ++same->count;
    same->time = now;
    std::rotate(same, same + 1, entries.end());
    return;
  }
  entries.push_back({session, program, error.call(), error.code(), error.reason(), 1, now});
  if (entries.size() > errors_kept_per_tenant) evict(entries, now);
}

RecentErrors::ByTenant RecentErrors::copy(const std::string* tenant) const {
  const std::lock_guard lock(mutex_);
  if (!tenant) return by_tenant_;
  const auto found = by_tenant_.find(*tenant);
  return found != by_tenant_.end() ? ByTenant{*found} : ByTenant{};
}

// If there are too many, the tenants take turns, each with the entry that it would give up last.
void RecentErrors::describe(v1::StatusReply& status, const std::string* tenant, Clock::time_point now) const {
  struct Candidate {
    std::string tenant;
    Entry entry;
    size_t turn = 0;
  };
  std::vector<Candidate> candidates;
  for (auto& [name, entries] : copy(tenant)) {
    for (size_t turn = entries.size(); turn > 0; --turn)
      candidates.push_back({name, evict(entries, now), turn});
  }
  const auto age = [&](const Candidate& candidate) {
    return std::max(std::chrono::duration<double>(now - candidate.entry.time).count(), 0.0);
  };
  std::ranges::sort(candidates, {}, [&](const Candidate& candidate) {
    return std::tuple(is_stale(candidate.entry, now), candidate.turn, age(candidate));
  });
  candidates.resize(std::min(candidates.size(), errors_described));
  std::ranges::sort(candidates, std::greater(),
                    [](const Candidate& candidate) { return candidate.entry.time; });

  for (const Candidate& candidate : candidates) {
    v1::RecentError& error = *status.add_recent_errors();
    error.set_session(candidate.entry.session);
    error.set_tenant(candidate.tenant);
    error.set_program(candidate.entry.program);
    error.set_call(candidate.entry.call);
    error.set_code(candidate.entry.code);
    error.set_reason(candidate.entry.reason);
    error.set_count(candidate.entry.count);
    error.set_seconds_ago(age(candidate));
  }
}

}  // namespace telegl::server
