// operator new and delete for the whole process: each block is charged to the owner of the thread that asks
// for it, and names that quota in its last bytes. So no container in the render core can escape a limit.
#include <malloc.h>
#include <sanitizer/asan_interface.h>

#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <new>

#include "render-core/quota/work_owner.h"

namespace {

using telegl::Quota;

constexpr size_t label_bytes = sizeof(void*);
constexpr size_t heap_overhead_bytes = sizeof(size_t);

void* allocate(size_t bytes, std::align_val_t alignment = {}) noexcept {
  if (bytes > PTRDIFF_MAX) return nullptr;
  void* block = nullptr;
  if (static_cast<size_t>(alignment) <= alignof(std::max_align_t))
    block = std::malloc(bytes + label_bytes);
  else if (posix_memalign(&block, static_cast<size_t>(alignment), bytes + label_bytes) != 0)
    return nullptr;
  if (!block) return nullptr;

  const size_t size = malloc_usable_size(block);
  const telegl::WorkOwner& owner = telegl::WorkOwner::current();
  if (owner.quota && !owner.quota->charge(size + heap_overhead_bytes, owner.may_overdraw)) {
    std::free(block);
    return nullptr;
  }
  void* label = static_cast<std::byte*>(block) + size - label_bytes;
  std::memcpy(label, &owner.quota, label_bytes);
  ASAN_POISON_MEMORY_REGION(label, label_bytes);
  return block;
}

void* or_throw(void* block) { return block ? block : throw std::bad_alloc(); }

void release(void* block) noexcept {
  if (!block) return;
  const size_t size = malloc_usable_size(block);
  const void* label = static_cast<std::byte*>(block) + size - label_bytes;
  ASAN_UNPOISON_MEMORY_REGION(label, label_bytes);
  Quota* quota = nullptr;
  std::memcpy(&quota, label, label_bytes);
  std::free(block);
  if (quota) quota->refund(size + heap_overhead_bytes);
}

}  // namespace

// Every form, since a sanitizer's runtime would supply any that is left out.
using std::align_val_t;
using std::nothrow_t;

void* operator new(size_t bytes) { return or_throw(allocate(bytes)); }
void* operator new[](size_t bytes) { return or_throw(allocate(bytes)); }
void* operator new(size_t bytes, align_val_t alignment) { return or_throw(allocate(bytes, alignment)); }
void* operator new[](size_t bytes, align_val_t alignment) { return or_throw(allocate(bytes, alignment)); }
void* operator new(size_t bytes, const nothrow_t&) noexcept { return allocate(bytes); }
void* operator new[](size_t bytes, const nothrow_t&) noexcept { return allocate(bytes); }
void* operator new(size_t bytes, align_val_t to, const nothrow_t&) noexcept { return allocate(bytes, to); }
void* operator new[](size_t bytes, align_val_t to, const nothrow_t&) noexcept { return allocate(bytes, to); }

void operator delete(void* block) noexcept { release(block); }
void operator delete[](void* block) noexcept { release(block); }
void operator delete(void* block, size_t) noexcept { release(block); }
void operator delete[](void* block, size_t) noexcept { release(block); }
void operator delete(void* block, align_val_t) noexcept { release(block); }
void operator delete[](void* block, align_val_t) noexcept { release(block); }
void operator delete(void* block, size_t, align_val_t) noexcept { release(block); }
void operator delete[](void* block, size_t, align_val_t) noexcept { release(block); }
void operator delete(void* block, const nothrow_t&) noexcept { release(block); }
void operator delete[](void* block, const nothrow_t&) noexcept { release(block); }
void operator delete(void* block, align_val_t, const nothrow_t&) noexcept { release(block); }
void operator delete[](void* block, align_val_t, const nothrow_t&) noexcept { release(block); }
