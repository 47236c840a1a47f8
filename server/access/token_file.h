// A file of bearer tokens: `name token` on each line, with # comments. Only digests of the tokens are kept.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace telegl::server {

using TokenDigest = std::array<unsigned char, 32>;
TokenDigest digest_of(std::string_view token);

class TokenFile {
 public:
  TokenFile() = default;
  // The tokens of `before` that the file no longer has count as withdrawn. Throws std::runtime_error, which
  // names the line but never repeats it.
  TokenFile(const std::string& path, const TokenFile& before);

  size_t size() const { return entries_.size(); }
  // How long these take tells nothing of the tokens.
  std::optional<std::string> name_of(const TokenDigest& token) const;
  bool has_withdrawn(const TokenDigest& token) const;

 private:
  struct Entry {
    std::string name;
    TokenDigest token;
  };

  static const Entry* find(const std::vector<Entry>& entries, const TokenDigest& token);
  void add_line(std::string line);

  std::vector<Entry> entries_;
  std::vector<Entry> withdrawn_;
};

}  // namespace telegl::server
