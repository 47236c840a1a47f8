// Arrays and images that a client has sent before, by the hash of their bytes. Each end has a cache, and
// since both see the same pieces in the same order, the client knows what the server holds.
#pragma once

#include <list>
#include <map>
#include <string>

#include "proto/objects.h"

namespace telegl::wire {

using ContentHash = std::pair<uint64_t, uint64_t>;
ContentHash hash_of(Bytes bytes);

// A part of a message's data.
struct Piece {
  // A smaller one saves little more than its name costs.
  static constexpr size_t min_bytes = 256;

  uint32_t offset = 0;
  uint32_t size = 0;
  ContentHash hash;
  bool known = false;
};

class PieceCache {
 public:
  explicit PieceCache(size_t capacity) : capacity_(capacity) {}

  // For the client, which keeps no bytes: finds out which pieces are known, and returns `data` without those.
  std::string withhold(Bytes data, std::span<Piece> pieces);
  // For the server: puts them back. Throws ProtocolError.
  std::string restore(Bytes sent, std::span<const Piece> pieces);

 private:
  struct Entry {
    ContentHash hash;
    size_t cost;
    std::string bytes;
  };

  const Entry* find(const ContentHash& hash);
  void add(const Piece& piece, std::string bytes);

  size_t capacity_;
  size_t used_ = 0;
  std::list<Entry> entries_;  // The most recently named comes first.
  std::map<ContentHash, std::list<Entry>::iterator> by_hash_;
};

}  // namespace telegl::wire
