#include "server/access/token_file.h"

#include <openssl/crypto.h>
#include <openssl/sha.h>

#include <algorithm>
#include <sstream>

#include "proto/printable.h"
#include "proto/tls/text_file.h"

namespace telegl::server {
namespace {

constexpr size_t max_token_name_bytes = 64;
constexpr size_t max_token_bytes = 4096;
// Past so many, a withdrawn token is refused as one that was never known.
constexpr size_t max_withdrawn = 4096;

std::vector<std::string> words_before_comment(std::string line) {
  constexpr std::string_view no_break_space = "\xC2\xA0";
  for (size_t at = 0; (at = line.find(no_break_space, at)) != line.npos;) line.replace(at, 2, " ");
  std::istringstream stream(line);
  std::vector<std::string> words;
  for (std::string word; stream >> word && !word.starts_with('#');) words.push_back(word);
  return words;
}

}  // namespace

TokenDigest digest_of(std::string_view token) {
  TokenDigest digest{};
  if (!SHA256(reinterpret_cast<const unsigned char*>(token.data()), token.size(), digest.data()))
    throw std::bad_alloc();
  return digest;
}

TokenFile::TokenFile(const std::string& path, const TokenFile& before) {
  std::istringstream text(wire::read_text_file(path));
  int number = 1;
  for (std::string line; std::getline(text, line); ++number) {
    try {
      add_line(line);
    } catch (const std::invalid_argument& error) {
      throw std::runtime_error(path + ", line " + std::to_string(number) + ": " + error.what());
    }
  }
  for (const auto* old : {&before.entries_, &before.withdrawn_})
    for (const Entry& entry : *old)
      if (withdrawn_.size() < max_withdrawn && !find(entries_, entry.token)) withdrawn_.push_back(entry);
}

void TokenFile::add_line(std::string line) {
  const std::vector<std::string> words = words_before_comment(std::move(line));
  if (words.empty()) return;
  if (words.size() != 2)
    throw std::invalid_argument("expected a name, a space and a token, neither with spaces");
  const std::string &name = words[0], &token = words[1];
  if (name.size() > max_token_name_bytes || wire::printable(name) != name)
    throw std::invalid_argument("a name is at most 64 bytes of printable UTF-8");
  if (token.size() > max_token_bytes ||
      !std::ranges::all_of(token, [](char c) { return c > ' ' && c <= '~'; }))
    throw std::invalid_argument("a token is at most 4096 characters of printable ASCII");
  if (token.front() == token.back() && (token.front() == '"' || token.front() == '\''))
    throw std::invalid_argument("write the token without quotes");
  const TokenDigest digest = digest_of(token);
  const Entry* twin = find(entries_, digest);
  if (twin && twin->name != name)
    throw std::invalid_argument("an earlier line gives this token another name");
  if (!twin) entries_.push_back({name, digest});
}

const TokenFile::Entry* TokenFile::find(const std::vector<Entry>& entries, const TokenDigest& token) {
  const Entry* found = nullptr;
  for (const Entry& entry : entries)
    found = CRYPTO_memcmp(entry.token.data(), token.data(), token.size()) == 0 ? &entry : found;
  return found;
}

std::optional<std::string> TokenFile::name_of(const TokenDigest& token) const {
  const Entry* entry = find(entries_, token);
  return entry ? std::optional(entry->name) : std::nullopt;
}

bool TokenFile::has_withdrawn(const TokenDigest& token) const { return find(withdrawn_, token) != nullptr; }

}  // namespace telegl::server
