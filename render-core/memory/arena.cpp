#include "render-core/memory/arena.h"

namespace telegl {
namespace {

// Larger blocks waste less at their ends. Smaller ones cost a client that draws little less.
constexpr size_t arena_block_bytes = 256 << 10;

}  // namespace

void Arena::start_block(size_t bytes) {
  if (bytes > arena_block_bytes) {
    next_ = outsize_blocks_.emplace_back(std::make_unique_for_overwrite<std::byte[]>(bytes)).get();
    free_bytes_ = bytes;
    return;
  }
  if (blocks_in_use_ == blocks_.size())
    blocks_.push_back(std::make_unique_for_overwrite<std::byte[]>(arena_block_bytes));
  next_ = blocks_[blocks_in_use_++].get();
  free_bytes_ = arena_block_bytes;
}

void Arena::clear() {
  free_bytes_ = used_ = blocks_in_use_ = 0;
  outsize_blocks_.clear();
  held_.clear();
}

}  // namespace telegl
