#include "proto/piece_cache.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

namespace telegl::wire {
namespace {

// What keeping track of an entry takes. Both ends must count alike, so it is part of the protocol.
constexpr size_t entry_overhead_bytes = 192;

std::string_view text_of(Bytes bytes) { return {reinterpret_cast<const char*>(bytes.data()), bytes.size()}; }

}  // namespace

ContentHash hash_of(Bytes bytes) {
  const XXH128_hash_t hash = XXH3_128bits(bytes.data(), bytes.size());
  return {hash.low64, hash.high64};
}

std::string PieceCache::withhold(Bytes data, std::span<Piece> pieces) {
  std::string sent;
  size_t next = 0;
  for (Piece& piece : pieces) {
    piece.known = find(piece.hash) != nullptr;
    if (piece.known) {
      sent += text_of(data.subspan(next, piece.offset - next));
      next = piece.offset + piece.size;
    } else {
      add(piece, {});
    }
  }
  return sent += text_of(data.subspan(next));
}

std::string PieceCache::restore(Bytes sent, std::span<const Piece> pieces) {
  std::string data;
  const auto take = [&](size_t size) {
    if (size > sent.size()) throw ProtocolError("a piece lies outside its message's data");
    data += text_of(sent.first(size));
    sent = sent.subspan(size);
  };
  for (const Piece& piece : pieces) {
    if (piece.offset < data.size() || piece.size < Piece::min_bytes ||
        size_t{piece.offset} + piece.size > max_part_bytes)
      throw ProtocolError("a piece is out of order, too small or too large");
    take(piece.offset - data.size());
    const Entry* entry = find(piece.hash);
    if (piece.known != (entry != nullptr) || (entry && entry->bytes.size() != piece.size))
      throw ProtocolError("a piece is not in the cache as the client says");
    if (entry) {
      data += entry->bytes;
    } else {
      take(piece.size);
      add(piece, data.substr(piece.offset));
    }
  }
  if (data.size() + sent.size() > max_part_bytes) throw ProtocolError("pieces make a message too large");
  take(sent.size());
  return data;
}

const PieceCache::Entry* PieceCache::find(const ContentHash& hash) {
  const auto place = by_hash_.find(hash);
  if (place == by_hash_.end()) return nullptr;
  entries_.splice(entries_.begin(), entries_, place->second);
  return &entries_.front();
}

void PieceCache::add(const Piece& piece, std::string bytes) {
  entries_.push_front({piece.hash, piece.size + entry_overhead_bytes, std::move(bytes)});
  by_hash_.emplace(piece.hash, entries_.begin());
  for (used_ += entries_.front().cost; used_ > capacity_; entries_.pop_back()) {
    used_ -= entries_.back().cost;
    by_hash_.erase(entries_.back().hash);
  }
}

}  // namespace telegl::wire
