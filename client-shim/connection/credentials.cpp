#include "client-shim/connection/credentials.h"

#include <algorithm>
#include <filesystem>

namespace telegl::shim {
namespace {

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

std::string file_setting(const char* name) {
  const std::string path = setting(name);
  std::error_code error;
  const std::string full = std::filesystem::absolute(path, error);
  return error ? path : full;
}

}  // namespace

Credentials::Credentials()
    : tls_{setting("TELEGL_TLS_NAME"), file_setting("TELEGL_CA_FILE"), file_setting("TELEGL_CERT_FILE"),
           file_setting("TELEGL_KEY_FILE")},
      wants_tls_(is_switched_on("TELEGL_TLS") ||
                 !(tls_.authorities_file + tls_.certificate_file + tls_.key_file).empty()),
      token_(setting("TELEGL_TOKEN")),
      may_expose_token_(!token_.empty() && is_switched_on("TELEGL_INSECURE")) {
  if (!std::ranges::all_of(token_, [](char c) { return c > ' ' && c <= '~'; }))
    throw std::runtime_error(
        "TELEGL_TOKEN is not one word of printable ASCII: give the token without its name");
}

std::string Credentials::authorization_for(const wire::Address& address) const {
  if (token_.empty()) return "";
  if (!uses_tls_for(address) && !address.is_local() && !may_expose_token_)
    throw std::runtime_error(
        "TELEGL_TOKEN would cross the network in the clear: set TELEGL_CA_FILE or TELEGL_TLS=1 for TLS, or "
        "else TELEGL_INSECURE=1");
  return "Bearer " + token_;
}

std::unique_ptr<TlsSession> Credentials::tls_for(const wire::Address& address) const {
  if (!uses_tls_for(address)) return nullptr;
  if (tls_.certificate_file.empty() && !tls_.key_file.empty())
    throw std::runtime_error("TELEGL_KEY_FILE needs TELEGL_CERT_FILE");
  TlsSettings settings = tls_;
  settings.server_name = name_of(address);
  if (settings.key_file.empty()) settings.key_file = settings.certificate_file;
  return std::make_unique<TlsSession>(settings);
}

}  // namespace telegl::shim
