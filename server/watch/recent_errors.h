// The last few GL errors of each tenant's clients, for the operator. Any thread may use it.
#pragma once

#include <chrono>
#include <map>
#include <mutex>
#include <string>
#include <vector>

namespace telegl::v1 {
class Error;
class StatusReply;
}  // namespace telegl::v1

namespace telegl::server {

// Whoever has the most entries gives one up for a new one, so a noisy client pushes out only its own.
class RecentErrors {
 public:
  using Clock = std::chrono::steady_clock;

  // One error, with one reason, that one call of one client has raised `count` times.
  struct Entry {
    uint64_t session = 0;
    std::string program;
    std::string call;
    uint32_t code = 0;
    std::string reason;
    uint64_t count = 1;
    Clock::time_point time;  // Of the latest.
  };

  void add(const std::string& tenant, uint64_t session, const std::string& program, const v1::Error& error,
           Clock::time_point now = Clock::now());
  // The newest first: those of `tenant`, or of all if that is null.
  void describe(v1::StatusReply& status, const std::string* tenant,
                Clock::time_point now = Clock::now()) const;

 private:
  using ByTenant = std::map<std::string, std::vector<Entry>>;  // The oldest first.

  ByTenant copy(const std::string* tenant) const;

  mutable std::mutex mutex_;
  ByTenant by_tenant_;
};

}  // namespace telegl::server
