// How the shim proves who it is, and checks who the server is, as the TELEGL_* variables say.
#pragma once

#include <memory>
#include <optional>

#include "client-shim/connection/failure.h"
#include "proto/address.h"

namespace grpc {
class ChannelArguments;
class ChannelCredentials;
}  // namespace grpc

namespace telegl::shim {

class Credentials {
 public:
  // Reads the files afresh. Throws std::runtime_error if they are unusable, or a token would travel exposed.
  explicit Credentials(const wire::Address& address);

  // The value of the Authorization header, or empty.
  const std::string& authorization() const { return authorization_; }
  std::shared_ptr<grpc::ChannelCredentials> for_channel(grpc::ChannelArguments& arguments) const;

  // `failure`, or a better account of it if TLS is the cause.
  Failure refine(Failure failure, bool has_answered) const;

 private:
  struct Tls;

  std::string authorization_;
  bool is_tcp_;
  std::shared_ptr<Tls> tls_;
};

}  // namespace telegl::shim
