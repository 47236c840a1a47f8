// X.509 certificates, for both ends. OpenSSL checks them here instead of inside gRPC's handshake, which would
// not say what is wrong with one.
#pragma once

#include <memory>
#include <optional>
#include <string>

struct x509_store_st;

namespace telegl::wire {

// A chain of certificates and its private key, in PEM.
struct KeyPair {
  // Throws std::runtime_error unless both can be read, and they belong together.
  static KeyPair read(const std::string& certificate_file, const std::string& key_file);

  std::string chain;
  std::string key;
};

// The authorities whose certificates are believed. Any thread may use it.
class Trust {
 public:
  // Those in a PEM file, or the system's if its name is empty. Throws std::runtime_error.
  explicit Trust(const std::string& file);

  const std::string& pem() const { return pem_; }

  // Each gives what is wrong with a PEM chain, as words to follow "the certificate", or nothing if all is
  // well.
  std::optional<std::string> fault_of_server(const std::string& chain, const std::string& host) const;
  std::optional<std::string> fault_of_client(const std::string& chain) const;

 private:
  std::optional<std::string> fault_of(const std::string& chain, const std::string* host) const;

  std::string pem_;
  std::shared_ptr<x509_store_st> store_;
};

// Of the first certificate of a PEM chain: its common name, which may be empty, and why it is out of date.
std::string common_name(const std::string& chain);
std::optional<std::string> fault_of_dates(const std::string& chain);

}  // namespace telegl::wire
