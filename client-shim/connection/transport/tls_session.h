// The client's end of TLS, as a filter between plain bytes and a socket's. One thread at a time may use it.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "proto/tls/certificates.h"

struct ssl_st;
struct x509_store_ctx_st;

namespace telegl::shim {

struct TlsSettings {
  std::string server_name;
  std::string authorities_file;  // Empty for the system's.
  std::string certificate_file;  // Empty if the client has none.
  std::string key_file;
};

class TlsSession {
 public:
  // Reads the files. Throws std::runtime_error if they are unusable.
  explicit TlsSession(const TlsSettings& settings);
  ~TlsSession();
  TlsSession(const TlsSession&) = delete;
  TlsSession& operator=(const TlsSession&) = delete;

  // Whether the handshake is over, and so the server's certificate has been checked.
  bool is_established() const { return is_established_; }

  // These throw Failure. Each appends to its second argument.
  // `plain` must be empty until the session is established. The records include those of the handshake.
  void encrypt(std::string_view plain, std::string& records);
  void decrypt(std::string_view records, std::string& plain);

 private:
  static int check_chain(x509_store_ctx_st* check, void* session);
  void present(const wire::KeyPair& own);
  void shake_hands();
  // Throws unless the call that returned `result` only waits for more records.
  void require_progress(int result) const;

  std::string server_name_;
  std::optional<wire::Trust> trust_;
  std::optional<std::string> certificate_fault_;
  std::unique_ptr<ssl_st, void (*)(ssl_st*)> ssl_;
  bool is_established_ = false;
};

}  // namespace telegl::shim
