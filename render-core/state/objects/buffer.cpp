#include "render-core/state/objects/buffer.h"

#include <algorithm>
#include <cstring>
#include <new>

#include "render-core/quota/work_owner.h"
#include "render-core/state/objects/renderer.h"

namespace telegl::state {
namespace {

// To change part of a buffer that is yet to be drawn from, one either copies it or draws now.
constexpr size_t most_to_copy = 256 << 10;
// More lets a program that streams vertices have longer passes. Less saves memory.
constexpr size_t most_orphaned_bytes = 32 << 20;

std::shared_ptr<BufferStore> make_store(size_t size) {
  struct Charged : Charge, BufferStore {
    explicit Charged(size_t bytes) : Charge(bytes), BufferStore(bytes) {}
  };
  return std::make_shared<Charged>(size);
}

}  // namespace

// calloc leaves fresh pages untouched.
BufferStore::BufferStore(size_t size)
    : memory_(static_cast<std::byte*>(std::calloc(size + padding, 1))), size_(size) {
  if (!memory_) throw std::bad_alloc();
}

Result<> Buffer::check_access(ByteRange range, GLenum code) const {
  if (range.offset > size() || range.size > size() - range.offset)
    return refuse(code, "{} bytes at {} do not fit in buffer {}, which has {}",
                  {range.size, range.offset, name, size()});
  if (mapping) return invalid_operation("buffer {} is mapped", name);
  return {};
}

std::shared_ptr<const BufferStore> Buffer::lend(uint64_t end) {
  uint64_t& lent_end = store().lent_end;
  lent_end = is_lent() ? std::max(lent_end, end) : end;
  return store_;
}

std::span<std::byte> Buffer::writable(Renderer& renderer, ByteRange range) {
  const auto is_in_the_way = [&] { return is_lent() && range.offset < store_->lent_end; };
  const bool keeps_some = range.size < size();
  if (is_in_the_way() && keeps_some && size() > most_to_copy) renderer.finish();
  if (is_in_the_way()) {
    auto copy = make_store(size());
    std::memcpy(copy->bytes().data(), bytes().data(), size());
    change_store(renderer, std::move(copy));
  }
  return store().bytes().subspan(range.offset, range.size);
}

void Buffer::replace(Renderer& renderer, size_t size) {
  change_store(renderer, renderer.is_stand_in() ? nullptr : allocate_or_finish(renderer, [=] {
                 return make_store(size);
               }));
  size_ = size;
  mapping.reset();
  stale = {};
}

void Buffer::mark_stale(ByteRange range) {
  if (range.size == 0) return;
  if (stale.size == 0) stale = range;
  const uint64_t start = std::min(stale.offset, range.offset);
  stale = {start, std::max(stale.end(), range.end()) - start};
}

BufferStore& Buffer::store() const {
  if (!store_) store_ = make_store(size_);
  return *store_;
}

// The last borrower may have been another thread, whose reads must come before our writes. Reading the count
// does not see to that, but dropping a reference afterwards does. ThreadSanitizer would not follow a fence.
bool Buffer::is_lent() const { return std::shared_ptr(store_).use_count() > 2; }

void Buffer::change_store(Renderer& renderer, std::shared_ptr<BufferStore> next) {
  if (is_lent()) renderer.orphaned_buffer_bytes += size();
  store_ = std::move(next);
  renderer.changed_by_buffers |= feeds;
  if (renderer.orphaned_buffer_bytes <= most_orphaned_bytes) return;
  renderer.orphaned_buffer_bytes = 0;
  renderer.finish();
}

}  // namespace telegl::state
