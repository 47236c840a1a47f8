#include "server/limits/tenants.h"

namespace telegl::server {

Budgets::Budgets(const Limits::Level& limits, const Budgets* whole)
    : memory(std::make_shared<Budget>(limits.memory, whole ? whole->memory : nullptr)),
      contexts(std::make_shared<Budget>(limits.contexts, whole ? whole->contexts : nullptr)),
      clients(std::make_shared<Budget>(limits.clients, whole ? whole->clients : nullptr)) {}

Tenant& Tenants::named(const std::string& name) {
  const std::lock_guard lock(mutex_);
  auto entry = tenants_.find(name);
  if (entry == tenants_.end())
    entry = tenants_.emplace(name, Tenant{name, {limits_.tenant, &server_}, meters_.for_tenant(name)}).first;
  return entry->second;
}

std::vector<Tenant*> Tenants::all() {
  const std::lock_guard lock(mutex_);
  std::vector<Tenant*> tenants;
  tenants.reserve(tenants_.size());
  for (auto& [name, tenant] : tenants_) tenants.push_back(&tenant);
  return tenants;
}

}  // namespace telegl::server
