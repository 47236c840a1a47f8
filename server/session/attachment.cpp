#include "server/session/attachment.h"

#include <algorithm>

namespace telegl::server {
namespace {

// How far the allocation runs ahead of the bytes received. More means fewer moves, but trusts a false total
// more.
constexpr size_t growth = 16;

}  // namespace

void Attachment::append(const wire::Blob& chunk) {
  if (chunk.size() > total_ - size_)
    throw wire::ProtocolError("chunks add up to more than their total of " + std::to_string(total_) +
                              " bytes");
  const size_t needed = size_ + chunk.size();
  if (needed > capacity_) grow(std::min(total_, needed * growth));
  if (data_) chunk.copy_to(data_.get() + size_);
  size_ = needed;
}

// realloc leaves new pages untouched, and moves a large block by remapping it instead of copying.
void Attachment::grow(size_t capacity) try {
  const WorkingFor working_for(WorkOwner::current().with_overdraft(total_ <= always_taken_bytes));
  charge_.raise_to(capacity);
  std::byte* old = data_.release();
  void* grown = std::realloc(old, capacity);
  data_.reset(grown ? static_cast<std::byte*>(grown) : old);
  if (!grown) throw std::bad_alloc();
  capacity_ = capacity;
} catch (const std::bad_alloc&) {
  data_.reset();
  charge_ = {};
  capacity_ = total_;
}

}  // namespace telegl::server
