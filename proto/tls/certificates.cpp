#include "proto/tls/certificates.h"

#include <openssl/crypto.h>
#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/x509v3.h>

#include <array>
#include <ctime>
#include <stdexcept>

#include "proto/tls/text_file.h"

namespace telegl::wire {
namespace {

// Or OpenSSL would free its state at exit, while gRPC's threads and a program's exit handlers still use it.
[[gnu::constructor]] void keep_openssl_at_exit() { OPENSSL_init_crypto(OPENSSL_INIT_NO_ATEXIT, nullptr); }

struct OpenSslFree {
  void operator()(BIO* text) const { BIO_free(text); }
  void operator()(EVP_PKEY* key) const { EVP_PKEY_free(key); }
  void operator()(X509_STORE_CTX* check) const { X509_STORE_CTX_free(check); }
  void operator()(STACK_OF(X509) * chain) const { sk_X509_pop_free(chain, X509_free); }
};
template <class T>
using Owned = std::unique_ptr<T, OpenSslFree>;

// OpenSSL's queue of errors is the thread's, and a connection on that thread would take them for its own.
struct OwnErrors {
  OwnErrors() { ERR_set_mark(); }
  ~OwnErrors() { ERR_pop_to_mark(); }
};

Owned<BIO> reader_of(const std::string& text) {
  return Owned<BIO>(BIO_new_mem_buf(text.data(), static_cast<int>(text.size())));
}

int no_passphrase(char*, int, int, void*) { return -1; }

Owned<STACK_OF(X509)> parse_chain(const std::string& pem) {
  const OwnErrors errors;
  Owned<STACK_OF(X509)> chain(sk_X509_new_null());
  const Owned<BIO> reader = reader_of(pem);
  while (X509* certificate = PEM_read_bio_X509(reader.get(), nullptr, no_passphrase, nullptr))
    if (!sk_X509_push(chain.get(), certificate)) X509_free(certificate);
  return chain;
}

X509* first_of(const Owned<STACK_OF(X509)>& chain) { return sk_X509_value(chain.get(), 0); }

std::string date_text(const ASN1_TIME* time) {
  std::tm parts{};
  std::array<char, 32> text{};
  if (ASN1_TIME_to_tm(time, &parts)) std::strftime(text.data(), text.size(), "%Y-%m-%d %H:%M UTC", &parts);
  return text.data();
}

std::optional<std::string> date_fault(const X509* certificate) {
  if (const ASN1_TIME* end = X509_get0_notAfter(certificate); X509_cmp_current_time(end) <= 0)
    return "has expired, on " + date_text(end);
  if (const ASN1_TIME* start = X509_get0_notBefore(certificate); X509_cmp_current_time(start) >= 0)
    return "is not valid until " + date_text(start);
  return std::nullopt;
}

}  // namespace

KeyPair KeyPair::read(const std::string& certificate_file, const std::string& key_file) {
  const OwnErrors errors;
  KeyPair pair{read_text_file(certificate_file), read_text_file(key_file)};
  const auto chain = parse_chain(pair.chain);
  if (!first_of(chain)) throw std::runtime_error(certificate_file + " holds no PEM certificate");
  const Owned<EVP_PKEY> key(
      PEM_read_bio_PrivateKey(reader_of(pair.key).get(), nullptr, no_passphrase, nullptr));
  if (!key) throw std::runtime_error(key_file + " holds no PEM private key, or one that needs a passphrase");
  if (X509_check_private_key(first_of(chain), key.get()) != 1)
    throw std::runtime_error(key_file + " is not the key of the first certificate in " + certificate_file);
  if (EVP_PKEY_get_security_bits(key.get()) < 112)
    throw std::runtime_error(key_file + " is too weak a key: use P-256, or RSA of at least 2048 bits");
  return pair;
}

Trust::Trust(const std::string& file) : store_(X509_STORE_new(), X509_STORE_free) {
  const OwnErrors errors;
  if (!store_) throw std::bad_alloc();
  if (file.empty()) {
    X509_STORE_set_default_paths(store_.get());
    return;
  }
  pem_ = read_text_file(file);
  const auto authorities = parse_chain(pem_);
  if (!first_of(authorities)) throw std::runtime_error(file + " holds no PEM certificate");
  for (int index = 0; index < sk_X509_num(authorities.get()); ++index)
    X509_STORE_add_cert(store_.get(), sk_X509_value(authorities.get(), index));
  X509_STORE_set_flags(store_.get(), X509_V_FLAG_PARTIAL_CHAIN);  // An intermediate may be what is trusted.
}

std::optional<std::string> Trust::fault_of_server(const std::string& chain, const std::string& host) const {
  if (host.empty()) return "cannot be checked without the server's name";
  return fault_of(chain, &host);
}

std::optional<std::string> Trust::fault_of_client(const std::string& chain) const {
  return fault_of(chain, nullptr);
}

std::optional<std::string> Trust::fault_of(const std::string& chain, const std::string* host) const {
  constexpr int at_least_112_bits = 2;
  const OwnErrors errors;
  const auto certificates = parse_chain(chain);
  X509* leaf = first_of(certificates);
  if (!leaf) return "is missing";
  const Owned<X509_STORE_CTX> check(X509_STORE_CTX_new());
  if (!check || X509_STORE_CTX_init(check.get(), store_.get(), leaf, certificates.get()) != 1 ||
      X509_STORE_CTX_set_default(check.get(), host ? "ssl_server" : "ssl_client") != 1)
    return "could not be checked";
  X509_VERIFY_PARAM* rules = X509_STORE_CTX_get0_param(check.get());
  X509_VERIFY_PARAM_set_auth_level(rules, at_least_112_bits);
  X509_VERIFY_PARAM_set_hostflags(rules, X509_CHECK_FLAG_NO_PARTIAL_WILDCARDS);
  if (host && X509_VERIFY_PARAM_set1_ip_asc(rules, host->c_str()) != 1 &&
      X509_VERIFY_PARAM_set1_host(rules, host->data(), host->size()) != 1)
    return "could not be checked";
  if (X509_verify_cert(check.get()) == 1) return std::nullopt;

  const int error = X509_STORE_CTX_get_error(check.get());
  if (host && (error == X509_V_ERR_HOSTNAME_MISMATCH || error == X509_V_ERR_IP_ADDRESS_MISMATCH))
    return "is not for the name " + *host;
  if (error == X509_V_ERR_CERT_HAS_EXPIRED || error == X509_V_ERR_CERT_NOT_YET_VALID)
    return date_fault(leaf).value_or("is from an authority whose own has expired, or is not yet valid");
  return std::string("is not trusted: ") + X509_verify_cert_error_string(error);
}

std::string common_name(const std::string& chain) {
  const auto certificates = parse_chain(chain);
  if (!first_of(certificates)) return "";
  const X509_NAME* subject = X509_get_subject_name(first_of(certificates));
  const int index = X509_NAME_get_index_by_NID(subject, NID_commonName, -1);
  if (index < 0) return "";
  unsigned char* text = nullptr;
  const int size = ASN1_STRING_to_UTF8(&text, X509_NAME_ENTRY_get_data(X509_NAME_get_entry(subject, index)));
  std::string name(text, text + std::max(size, 0));
  OPENSSL_free(text);
  return name;
}

std::optional<std::string> fault_of_dates(const std::string& chain) {
  const auto certificates = parse_chain(chain);
  return first_of(certificates) ? date_fault(first_of(certificates)) : std::nullopt;
}

}  // namespace telegl::wire
