// Decides who a client is, from the tokens and certificates that the operator has named. Any thread may use
// it.
#pragma once

#include <memory>
#include <mutex>
#include <stdexcept>

#include "proto/tls/certificates.h"
#include "server/access/token_file.h"

namespace telegl::server {

// A name is empty if there is no such file.
struct AccessFiles {
  std::string tokens;
  std::string admin_tokens;
  std::string certificate;
  std::string key;
  std::string client_authorities;

  bool has_tls() const { return !certificate.empty(); }
  bool authenticates() const { return !tokens.empty() || !client_authorities.empty(); }
};

// What a client has shown.
struct Credentials {
  std::optional<TokenDigest> token;
  // Nothing on a link without TLS. TLS has proved that the client holds the first certificate's key.
  std::optional<std::string> chain;
  std::string peer;  // Its address, for the log.

  // From the value of an Authorization header.
  void set_token(std::string_view authorization);
};

// what() is for the client's eyes too.
struct AccessDenied : std::runtime_error {
  using std::runtime_error::runtime_error;
};

class Gate {
 public:
  // Throws as reload does.
  explicit Gate(AccessFiles files);

  // Reads all the files again. Throws std::runtime_error, and then nothing has changed.
  void reload();

  const AccessFiles& files() const { return files_; }
  std::shared_ptr<const wire::KeyPair> key_pair() const;

  // In PEM. Empty if there are none.
  std::string client_authorities() const;

  // These two return a name, and throw AccessDenied.
  std::string tenant_of(const Credentials& credentials) const;
  std::string admin_of(const Credentials& credentials) const;
  bool is_admin(const Credentials& credentials) const;

 private:
  struct Contents {
    TokenFile tokens;
    TokenFile admin_tokens;
    wire::KeyPair key_pair;
    std::optional<wire::Trust> client_trust;
  };

  std::shared_ptr<const Contents> contents() const;

  const AccessFiles files_;
  mutable std::mutex mutex_;
  std::shared_ptr<const Contents> contents_ = std::make_shared<Contents>();
};

}  // namespace telegl::server
