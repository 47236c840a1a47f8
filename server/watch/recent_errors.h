// The last few GL errors of each tenant's clients, for the operator. Any thread may use it.
#pragma once

#include <chrono>
#include <deque>
#include <map>
#include <mutex>
#include <string>

namespace telegl::v1 {
class Error;
class StatusReply;
}  // namespace telegl::v1

namespace telegl::server {

class RecentErrors {
 public:
  void add(const std::string& tenant, uint64_t session, const std::string& program, const v1::Error& error);
  // The newest first: those of `tenant`, or of all if that is null.
  void describe(v1::StatusReply& status, const std::string* tenant) const;

 private:
  struct Entry {
    uint64_t session = 0;
    std::string program;
    std::string call;
    uint32_t code = 0;
    std::string reason;
    uint64_t count = 0;  // Of the same error from the same call and client.
    std::chrono::steady_clock::time_point time;
  };

  mutable std::mutex mutex_;
  std::map<std::string, std::deque<Entry>> by_tenant_;
};

}  // namespace telegl::server
