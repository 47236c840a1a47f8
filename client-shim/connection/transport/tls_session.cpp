// OpenSSL has locks of its own, so every use of it is behind a ForkBarrier.
#include "client-shim/connection/transport/tls_session.h"

#include <arpa/inet.h>
#include <openssl/err.h>
#include <openssl/ssl.h>

#include <stdexcept>

#include "client-shim/connection/failure.h"
#include "client-shim/connection/host_process.h"

namespace telegl::shim {
namespace {

template <class T>
using OpenSslObject = std::unique_ptr<T, void (*)(T*)>;

// In ALPN's form: a length, and the name of HTTP/2.
constexpr unsigned char application_protocols[] = {2, 'h', '2'};

std::string last_reason() {
  const char* reason = ERR_reason_error_string(ERR_peek_error());
  return reason ? reason : "no reason is given";
}

void require_set_up(bool succeeded) {
  if (!succeeded) throw std::runtime_error("cannot set up TLS: " + last_reason());
}

bool is_ip_address(const std::string& host) {
  in6_addr parsed{};
  return inet_pton(AF_INET, host.c_str(), &parsed) == 1 || inet_pton(AF_INET6, host.c_str(), &parsed) == 1;
}

OpenSslObject<BIO> memory_with(std::string_view text) {
  OpenSslObject<BIO> memory(BIO_new(BIO_s_mem()), BIO_vfree);
  require_set_up(memory && BIO_write(memory.get(), text.data(), static_cast<int>(text.size())) >= 0);
  return memory;
}

void drain(BIO* memory, std::string& bytes) {
  const int size = BIO_pending(memory);
  if (size <= 0) return;
  bytes.resize(bytes.size() + size);
  BIO_read(memory, &bytes[bytes.size() - size], size);
}

}  // namespace

TlsSession::TlsSession(const TlsSettings& settings)
    : server_name_(settings.server_name), ssl_(nullptr, [](SSL* ssl) {
        const ForkBarrier barrier;
        SSL_free(ssl);
      }) {
  const ForkBarrier barrier;
  // The configuration is for the program's OpenSSL, and may name modules that would load another.
  OPENSSL_init_ssl(OPENSSL_INIT_NO_LOAD_CONFIG, nullptr);
  ERR_clear_error();
  trust_.emplace(settings.authorities_file);

  const OpenSslObject<SSL_CTX> context(SSL_CTX_new(TLS_client_method()), SSL_CTX_free);
  require_set_up(
      context && SSL_CTX_set_min_proto_version(context.get(), TLS1_2_VERSION) &&
      SSL_CTX_set_cipher_list(context.get(), "ECDHE+AESGCM:ECDHE+CHACHA20") &&
      SSL_CTX_set_alpn_protos(context.get(), application_protocols, sizeof application_protocols) == 0);
  SSL_CTX_set_options(context.get(), SSL_OP_NO_RENEGOTIATION);
  SSL_CTX_set_verify(context.get(), SSL_VERIFY_PEER, nullptr);
  SSL_CTX_set_cert_verify_callback(context.get(), check_chain, this);

  ssl_.reset(SSL_new(context.get()));
  require_set_up(ssl_ != nullptr);
  SSL_set0_rbio(ssl_.get(), memory_with("").release());
  SSL_set0_wbio(ssl_.get(), memory_with("").release());
  SSL_set_connect_state(ssl_.get());
  if (!is_ip_address(server_name_))
    require_set_up(SSL_set_tlsext_host_name(ssl_.get(), server_name_.c_str()));
  if (!settings.certificate_file.empty())
    present(wire::KeyPair::read(settings.certificate_file, settings.key_file));
}

TlsSession::~TlsSession() {
  const ForkBarrier barrier;
  trust_.reset();
}

void TlsSession::present(const wire::KeyPair& own) {
  const OpenSslObject<BIO> chain = memory_with(own.chain);
  const auto next = [&] {
    return OpenSslObject<X509>(PEM_read_bio_X509(chain.get(), {}, {}, {}), X509_free);
  };
  require_set_up(SSL_use_certificate(ssl_.get(), next().get()));
  while (const auto above = next()) require_set_up(SSL_add1_chain_cert(ssl_.get(), above.get()));
  const OpenSslObject<EVP_PKEY> key(PEM_read_bio_PrivateKey(memory_with(own.key).get(), {}, {}, {}),
                                    EVP_PKEY_free);
  require_set_up(SSL_use_PrivateKey(ssl_.get(), key.get()));
}

// The whole check, of chain and name. It comes before the client has sent its own certificate or a token.
int TlsSession::check_chain(X509_STORE_CTX* check, void* session) try {
  auto& self = *static_cast<TlsSession*>(session);
  const OpenSslObject<BIO> text = memory_with("");
  const STACK_OF(X509)* sent = X509_STORE_CTX_get0_untrusted(check);
  PEM_write_bio_X509(text.get(), X509_STORE_CTX_get0_cert(check));
  for (int index = 0; index < sk_X509_num(sent); ++index)
    PEM_write_bio_X509(text.get(), sk_X509_value(sent, index));
  std::string chain;
  drain(text.get(), chain);
  self.certificate_fault_ = self.trust_->fault_of_server(chain, self.server_name_);
  if (self.certificate_fault_) X509_STORE_CTX_set_error(check, X509_V_ERR_CERT_REJECTED);
  return !self.certificate_fault_;
} catch (const std::exception&) {
  return 0;
}

void TlsSession::shake_hands() {
  const int result = SSL_do_handshake(ssl_.get());
  if (result != 1) return require_progress(result);
  const unsigned char* chosen = nullptr;
  unsigned size = 0;
  SSL_get0_alpn_selected(ssl_.get(), &chosen, &size);
  if (size == 0) throw explain(Symptom::speaks_no_grpc);
  is_established_ = true;
}

void TlsSession::encrypt(std::string_view plain, std::string& records) {
  const ForkBarrier barrier;
  ERR_clear_error();
  if (!is_established_) shake_hands();
  if (!plain.empty() && SSL_write(ssl_.get(), plain.data(), static_cast<int>(plain.size())) <= 0)
    throw explain(Symptom::closed);
  drain(SSL_get_wbio(ssl_.get()), records);
}

void TlsSession::decrypt(std::string_view records, std::string& plain) {
  const ForkBarrier barrier;
  ERR_clear_error();
  if (BIO_write(SSL_get_rbio(ssl_.get()), records.data(), static_cast<int>(records.size())) < 0)
    throw std::bad_alloc();
  if (!is_established_) shake_hands();
  if (!is_established_) return;
  char record[SSL3_RT_MAX_PLAIN_LENGTH];
  int size = 0;
  while ((size = SSL_read(ssl_.get(), record, sizeof record)) > 0) plain.append(record, size);
  // The socket's end follows a close_notify, and what came before it must be read first.
  if (SSL_get_error(ssl_.get(), size) != SSL_ERROR_ZERO_RETURN) require_progress(size);
}

void TlsSession::require_progress(int result) const {
  if (SSL_get_error(ssl_.get(), result) == SSL_ERROR_WANT_READ) return;
  if (certificate_fault_)
    throw Failure{
        "its certificate " + *certificate_fault_,
        "Check the server's --tls-cert, that TELEGL_CA_FILE holds its authority, and that the address "
        "or TELEGL_TLS_NAME is one of its names."};
  const int reason = ERR_GET_REASON(ERR_peek_error());
  if (!is_established_ && reason == SSL_R_WRONG_VERSION_NUMBER) throw explain(Symptom::lacks_tls);
  if (reason == SSL_R_TLSV1_ALERT_USER_CANCELLED) throw explain(Symptom::at_connection_limit);
  throw Failure{"TLS failed: " + last_reason(), "Check the TLS settings of the server and of any proxy.",
                Failure::breakage};
}

}  // namespace telegl::shim
