#include "render-core/pixels/image.h"

#include <sys/mman.h>

#include <algorithm>
#include <cstring>
#include <new>

namespace telegl {
namespace {

constexpr size_t cache_line = 64;
constexpr size_t page = 4096;
constexpr size_t huge_page = size_t{2} << 20;

// From here on, memory comes straight from the kernel, which zeroes a page when it is first touched.
// Smaller images come from the heap, which needs no system call and which the sanitizers watch.
constexpr size_t mapped_size = size_t{512} << 10;

constexpr size_t round_up(size_t value, size_t unit) { return (value + unit - 1) / unit * unit; }

size_t padded_stride(Size size, const PixelFormat& format) {
  const size_t stride = round_up((round_up(size.width, 4) * format.bits + 7) / 8, cache_line);
  // With a multiple of a large power of two, the pixels of a column would compete for a few cache sets.
  return stride > 0 && stride % 512 == 0 ? stride + cache_line : stride;
}

// With a spare cache line, so that a vector load may start at any pixel. Zero if the size is absurd.
size_t allocation_size(const ImageView& view) {
  size_t bytes = 0;
  if (__builtin_mul_overflow(view.stride, round_up(view.size.height, 4), &bytes) || bytes > PTRDIFF_MAX / 2)
    return 0;
  return bytes + cache_line;
}

std::byte* map_zeroed(size_t bytes) {
  // Only aligned runs can become huge pages, so map more than is needed and trim it.
  const size_t length = round_up(bytes, page);
  const size_t slack = length >= huge_page ? huge_page : 0;
  void* mapping = mmap(nullptr, length + slack, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapping == MAP_FAILED) throw std::bad_alloc();
  auto* start = static_cast<std::byte*>(mapping);
  if (slack == 0) return start;

  const auto address = reinterpret_cast<uintptr_t>(mapping);
  const size_t before = round_up(address, huge_page) - address;
  if (before > 0) munmap(start, before);
  munmap(start + before + length, slack - before);
  madvise(start + before, length, MADV_HUGEPAGE);
  return start + before;
}

std::byte* allocate_zeroed(size_t bytes) {
  void* memory = operator new (bytes, std::align_val_t{cache_line});
  return static_cast<std::byte*>(std::memset(memory, 0, bytes));
}

}  // namespace

Image::Image(Size size, const PixelFormat& format) {
  view_.size = {std::max(size.width, 0), std::max(size.height, 0)};
  view_.format = format;
  view_.stride = static_cast<ptrdiff_t>(padded_stride(view_.size, format));
  const size_t bytes = allocation_size(view_);
  if (bytes == 0) throw std::bad_alloc();
  if (bytes >= mapped_size) mapping_charge_.raise_to(bytes);
  view_.data = bytes >= mapped_size ? map_zeroed(bytes) : allocate_zeroed(bytes);
}

Image::~Image() {
  const size_t bytes = allocation_size(view_);
  if (bytes >= mapped_size)
    munmap(view_.data, bytes);
  else
    operator delete (view_.data, std::align_val_t{cache_line});
}

}  // namespace telegl
