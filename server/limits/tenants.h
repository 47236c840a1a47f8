// Those who share the server, each with what is left of its limits. Any thread may use them.
#pragma once

#include <map>
#include <mutex>
#include <string>
#include <vector>

#include "server/limits/budget.h"
#include "server/limits/limits.h"
#include "server/watch/meters.h"

namespace telegl::server {

struct Budgets {
  Budgets(const Limits::Level& limits, const Budgets* whole);

  std::shared_ptr<Budget> memory;
  std::shared_ptr<Budget> contexts;
  std::shared_ptr<Budget> clients;
};

struct Tenant {
  std::string name;
  Budgets budgets;
  TenantMeters meters;
};

// Only the operator makes tenants, with tokens and certificates, so they are few and are never forgotten.
class Tenants {
 public:
  Tenants(const Limits& limits, Meters& meters)
      : limits_(limits), meters_(meters), server_(limits.server, nullptr) {}

  Tenant& named(const std::string& name);
  std::vector<Tenant*> all();

  const Limits& limits() const { return limits_; }
  const Budgets& server() const { return server_; }

 private:
  const Limits limits_;
  Meters& meters_;
  const Budgets server_;
  std::mutex mutex_;
  std::map<std::string, Tenant> tenants_;
};

}  // namespace telegl::server
