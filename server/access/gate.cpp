#include "server/access/gate.h"

#include <strings.h>

#include "proto/printable.h"
#include "server/watch/log.h"

namespace telegl::server {
namespace {

// Of every client, where nothing tells them apart.
constexpr const char* default_tenant = "default";

std::string bearer_of(const TokenFile& file, const Credentials& credentials, const std::string& kind) {
  if (!credentials.token) throw AccessDenied("the " + kind + " is missing");
  if (auto name = file.name_of(*credentials.token)) return *name;
  throw AccessDenied("the " + kind +
                     (file.has_withdrawn(*credentials.token) ? " has been withdrawn" : " is wrong"));
}

}  // namespace

void Credentials::set_token(std::string_view authorization) {
  constexpr std::string_view scheme = "Bearer ";
  if (authorization.size() < scheme.size() ||
      strncasecmp(authorization.data(), scheme.data(), scheme.size()) != 0)
    return;
  const size_t start = authorization.find_first_not_of(' ', scheme.size());
  if (start != authorization.npos) token = digest_of(authorization.substr(start));
}

Gate::Gate(AccessFiles files) : files_(std::move(files)) { reload(); }

void Gate::reload() {
  const auto old = contents();
  auto fresh = std::make_shared<Contents>();
  if (!files_.tokens.empty()) fresh->tokens = TokenFile(files_.tokens, old->tokens);
  if (!files_.admin_tokens.empty()) fresh->admin_tokens = TokenFile(files_.admin_tokens, old->admin_tokens);
  if (files_.has_tls()) fresh->key_pair = wire::KeyPair::read(files_.certificate, files_.key);
  if (!files_.client_authorities.empty()) fresh->client_trust.emplace(files_.client_authorities);

  if (!files_.tokens.empty() && fresh->tokens.size() == 0)
    log_warning("the token file has no tokens, so every client is refused", {{"file", files_.tokens}});
  if (const auto fault = files_.has_tls() ? wire::fault_of_dates(fresh->key_pair.chain) : std::nullopt)
    log_warning("the server's certificate " + *fault, {{"file", files_.certificate}});
  const std::lock_guard lock(mutex_);
  contents_ = std::move(fresh);
}

std::shared_ptr<const Gate::Contents> Gate::contents() const {
  const std::lock_guard lock(mutex_);
  return contents_;
}

std::shared_ptr<const wire::KeyPair> Gate::key_pair() const {
  const auto now = contents();
  return {now, &now->key_pair};
}

std::string Gate::client_authorities() const {
  const auto now = contents();
  return now->client_trust ? now->client_trust->pem() : "";
}

// With client authorities every port has TLS, so a link without it is a Unix socket, which is the owner's.
std::string Gate::tenant_of(const Credentials& credentials) const {
  const auto now = contents();
  const bool needs_certificate = now->client_trust && credentials.chain;
  if (const auto fault =
          needs_certificate ? now->client_trust->fault_of_client(*credentials.chain) : std::nullopt)
    throw AccessDenied("the client certificate " + *fault);
  if (!files_.tokens.empty()) return bearer_of(now->tokens, credentials, "token");
  if (!needs_certificate) return default_tenant;
  const std::string name = wire::common_name(*credentials.chain);
  if (name.empty()) throw AccessDenied("the client certificate has no common name to be the tenant's");
  return wire::printable(name);
}

std::string Gate::admin_of(const Credentials& credentials) const {
  if (files_.admin_tokens.empty())
    throw AccessDenied("this needs an admin token, and the server has no --admin-token-file");
  return bearer_of(contents()->admin_tokens, credentials, "admin token");
}

bool Gate::is_admin(const Credentials& credentials) const {
  return credentials.token && contents()->admin_tokens.name_of(*credentials.token);
}

}  // namespace telegl::server
