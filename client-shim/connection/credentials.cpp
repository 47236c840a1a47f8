#include "client-shim/connection/credentials.h"

#include <grpcpp/security/credentials.h>
#include <grpcpp/security/tls_credentials_options.h>

#include <algorithm>
#include <mutex>

#include "proto/tls/certificates.h"

namespace telegl::shim {
namespace {

namespace tls = grpc::experimental;

std::string setting(const char* name) {
  constexpr std::string_view blanks = " \t\r\n";
  const char* value = std::getenv(name);
  std::string text = value ? value : "";
  text.erase(text.find_last_not_of(blanks) + 1);
  return text.erase(0, text.find_first_not_of(blanks));
}

bool is_switched_on(const char* name) {
  std::string value = setting(name);
  std::ranges::transform(value, value.begin(),
                         [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; });
  if (value == "1" || value == "true" || value == "yes" || value == "on") return true;
  if (value.empty() || value == "0" || value == "false" || value == "no" || value == "off") return false;
  throw std::runtime_error(std::string(name) + " is neither 1 nor 0");
}

using ChainCheck = std::function<bool(const std::string& chain)>;

class ServerVerifier final : public tls::ExternalCertificateVerifier {
 public:
  explicit ServerVerifier(ChainCheck is_sound) : is_sound_(std::move(is_sound)) {}

  bool Verify(tls::TlsCustomVerificationCheckRequest* request, std::function<void(grpc::Status)>,
              grpc::Status* status) override {
    const auto text = [](const grpc::string_ref& pem) { return std::string(pem.data(), pem.size()); };
    const std::string own = text(request->peer_cert());
    *status = !own.empty() && is_sound_(own + text(request->peer_cert_full_chain()))
                  ? grpc::Status::OK
                  : grpc::Status(grpc::UNAUTHENTICATED, "the certificate is refused");
    return true;
  }
  void Cancel(tls::TlsCustomVerificationCheckRequest*) override {}

 private:
  ChainCheck is_sound_;
};

}  // namespace

struct Credentials::Tls {
  Tls(const std::string& authorities, std::string name) : trust(authorities), server_name(std::move(name)) {}

  const wire::Trust trust;
  const std::string server_name;
  std::optional<wire::KeyPair> own;
  std::mutex mutex;
  std::optional<std::string> fault;  // Of the server's certificate.
};

Credentials::Credentials(const wire::Address& address) : is_tcp_(!address.is_unix()) {
  const std::string authorities = setting("TELEGL_CA_FILE"), name = setting("TELEGL_TLS_NAME");
  const std::string certificate = setting("TELEGL_CERT_FILE"), key = setting("TELEGL_KEY_FILE");
  if (is_tcp_ && (is_switched_on("TELEGL_TLS") || !(authorities + certificate + key).empty())) {
    tls_ = std::make_shared<Tls>(authorities, name.empty() ? address.host : name);
    if (certificate.empty() && !key.empty())
      throw std::runtime_error("TELEGL_KEY_FILE needs TELEGL_CERT_FILE");
    if (!certificate.empty()) tls_->own = wire::KeyPair::read(certificate, key.empty() ? certificate : key);
  }

  const std::string token = setting("TELEGL_TOKEN");
  if (token.empty()) return;
  if (!std::ranges::all_of(token, [](char c) { return c > ' ' && c <= '~'; }))
    throw std::runtime_error(
        "TELEGL_TOKEN is not one word of printable ASCII: give the token without its name");
  if (!tls_ && !address.is_local() && !is_switched_on("TELEGL_INSECURE"))
    throw std::runtime_error(
        "TELEGL_TOKEN would cross the network in the clear: set TELEGL_CA_FILE or TELEGL_TLS=1 for TLS, or "
        "else "
        "TELEGL_INSECURE=1");
  authorization_ = "Bearer " + token;
}

std::shared_ptr<grpc::ChannelCredentials> Credentials::for_channel(grpc::ChannelArguments& arguments) const {
  if (!tls_) return grpc::InsecureChannelCredentials();
  arguments.SetSslTargetNameOverride(tls_->server_name);
  tls::TlsChannelCredentialsOptions options;
  // The verifier does the whole check, chain and name, in the handshake and so before anything is sent.
  options.set_verify_server_certs(false);
  options.set_check_call_host(false);
  options.set_certificate_verifier(
      tls::ExternalCertificateVerifier::Create<ServerVerifier>([state = tls_](const std::string& chain) {
        const std::lock_guard lock(state->mutex);
        state->fault = state->trust.fault_of_server(chain, state->server_name);
        return !state->fault;
      }));

  tls::IdentityKeyCertPair identity;
  if (tls_->own) identity = {tls_->own->key, tls_->own->chain};
  const std::string& roots = tls_->trust.pem();  // Without them gRPC spends time on reading the system's.
  if (tls_->own || !roots.empty())
    options.set_certificate_provider(std::make_shared<tls::StaticDataCertificateProvider>(
        roots, std::vector(tls_->own ? 1 : 0, identity)));
  if (tls_->own) options.watch_identity_key_cert_pairs();
  if (!roots.empty()) options.watch_root_certs();
  return tls::TlsCredentials(options);
}

Failure Credentials::refine(Failure failure, bool has_answered) const {
  if (has_answered) return failure;
  if (!tls_) {
    if (is_tcp_ && failure.cause == closed_connection)
      failure.cause += " (if it has TLS, set TELEGL_CA_FILE)";
    return failure;
  }
  const std::lock_guard lock(tls_->mutex);
  if (!tls_->fault) return failure;
  return {"its certificate " + *tls_->fault,
          "Check the server's --tls-cert, that TELEGL_CA_FILE holds its authority, and that the address or "
          "TELEGL_TLS_NAME is one of its names."};
}

}  // namespace telegl::shim
