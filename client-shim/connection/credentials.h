// How the shim proves who it is, and checks who the server is, as the TELEGL_* variables say.
#pragma once

#include "client-shim/connection/transport/tls_session.h"
#include "proto/address.h"

namespace telegl::shim {

// It holds the variables as they were when it was made, and full paths, so that a client can still resume
// after the program has changed its environment or its folder. All its functions throw std::runtime_error.
class Credentials {
 public:
  Credentials();

  // The value of the Authorization header, or empty. It refuses to let a token travel exposed.
  std::string authorization_for(const wire::Address& address) const;
  // Null if the connection is to be plain. It reads the files afresh, since they may have been renewed.
  std::unique_ptr<TlsSession> tls_for(const wire::Address& address) const;

  bool uses_tls_for(const wire::Address& address) const { return wants_tls_ && !address.is_unix(); }
  // What the server's certificate must name.
  const std::string& name_of(const wire::Address& address) const {
    return tls_.server_name.empty() ? address.host : tls_.server_name;
  }

 private:
  TlsSettings tls_;
  bool wants_tls_;
  std::string token_;
  bool may_expose_token_;
};

}  // namespace telegl::shim
