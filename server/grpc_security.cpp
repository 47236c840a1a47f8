#include "server/grpc_security.h"

#include <grpc/grpc_security.h>

#include "proto/printable.h"

namespace telegl::server {
namespace {

// Only gRPC's C interface can change a certificate at a moment of the caller's choosing.
class ReloadingTls final : public grpc::ServerCredentials {
 public:
  explicit ReloadingTls(const Gate& gate) : gate_(gate) {}

  void SetAuthMetadataProcessor(const std::shared_ptr<grpc::AuthMetadataProcessor>&) override {}

 private:
  int AddPortToServer(const std::string& address, grpc_server* server) override {
    // The gate verifies a client's certificate, since it can tell the client what is wrong.
    const auto request = gate_.files().client_authorities.empty()
                             ? GRPC_SSL_DONT_REQUEST_CLIENT_CERTIFICATE
                             : GRPC_SSL_REQUEST_CLIENT_CERTIFICATE_BUT_DONT_VERIFY;
    grpc_server_credentials* credentials = grpc_ssl_server_credentials_create_with_options(
        grpc_ssl_server_credentials_create_options_using_config_fetcher(request, fetch, this));
    const int port = grpc_server_add_http2_port(server, address.c_str(), credentials);
    grpc_server_credentials_release(credentials);
    return port;
  }

  static grpc_ssl_certificate_config_reload_status fetch(void* object,
                                                         grpc_ssl_server_certificate_config** config) {
    auto& self = *static_cast<ReloadingTls*>(object);
    const std::lock_guard lock(self.mutex_);
    const auto current = self.gate_.key_pair();
    if (std::exchange(self.in_use_, current) == current) return GRPC_SSL_CERTIFICATE_CONFIG_RELOAD_UNCHANGED;
    const grpc_ssl_pem_key_cert_pair pair{current->key.c_str(), current->chain.c_str()};
    // gRPC insists on some, and names them to a client that has several certificates to choose from.
    const std::string authorities = self.gate_.client_authorities();
    *config = grpc_ssl_server_certificate_config_create(
        authorities.empty() ? pair.cert_chain : authorities.c_str(), &pair, 1);
    return GRPC_SSL_CERTIFICATE_CONFIG_RELOAD_NEW;
  }

  const Gate& gate_;
  std::mutex mutex_;
  std::shared_ptr<const wire::KeyPair> in_use_;
};

// gRPC writes "ipv6:%5B::1%5D:4000".
std::string plain_peer(std::string peer) {
  if (!peer.starts_with("ipv")) return "unix";
  peer.erase(0, peer.find(':') + 1);
  for (const auto& [escaped, plain] : {std::pair("%5B", "["), std::pair("%5D", "]")})
    if (const size_t at = peer.find(escaped); at != peer.npos) peer.replace(at, 3, plain);
  return wire::printable(peer);
}

}  // namespace

std::shared_ptr<grpc::ServerCredentials> port_credentials(const Gate& gate) {
  return gate.files().has_tls() ? std::make_shared<ReloadingTls>(gate) : grpc::InsecureServerCredentials();
}

Credentials credentials_of(const grpc::ServerContext& call) {
  Credentials credentials{.peer = plain_peer(call.peer())};
  if (const auto header = call.client_metadata().find("authorization");
      header != call.client_metadata().end())
    credentials.set_token({header->second.data(), header->second.size()});
  const auto link = call.auth_context();
  const auto property = [&](const char* name) {
    const auto values = link ? link->FindPropertyValues(name) : std::vector<grpc::string_ref>();
    return values.empty() ? std::string() : std::string(values[0].data(), values[0].size());
  };
  if (property(GRPC_TRANSPORT_SECURITY_TYPE_PROPERTY_NAME) != GRPC_SSL_TRANSPORT_SECURITY_TYPE)
    return credentials;
  // The chain holds only the others that the client has sent.
  credentials.chain = property(GRPC_X509_PEM_CERT_PROPERTY_NAME);
  if (!credentials.chain->empty()) *credentials.chain += property(GRPC_X509_PEM_CERT_CHAIN_PROPERTY_NAME);
  return credentials;
}

}  // namespace telegl::server
