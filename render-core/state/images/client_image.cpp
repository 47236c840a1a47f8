#include "render-core/state/images/client_image.h"

#include <cstring>

namespace telegl::state {
namespace {

std::byte bit_of(size_t pixel, bool lsb_first) {
  return std::byte{1} << (lsb_first ? pixel % 8 : 7 - pixel % 8);
}

struct BitPosition {
  size_t pixel;
  bool lsb_first;
};

void copy_bits(const std::byte* from, BitPosition source, int count, std::byte* to, BitPosition destination) {
  for (int i = 0; i < count; ++i, ++source.pixel, ++destination.pixel) {
    const bool set = (from[source.pixel / 8] & bit_of(source.pixel, source.lsb_first)) != std::byte{};
    const std::byte bit = bit_of(destination.pixel, destination.lsb_first);
    std::byte& byte = to[destination.pixel / 8];
    byte = set ? byte | bit : byte & ~bit;
  }
}

// The C library's `rep movsb` crawls on AMD's Zen 3 when the destination is a few bytes further into its page
// than the source is. That is just how a large block from malloc lies to shared memory.
void copy_row(const std::byte* from, size_t bytes, std::byte* to) {
  constexpr size_t page = 4096, step = 64;
  size_t done = 0;
  if ((reinterpret_cast<uintptr_t>(to) - reinterpret_cast<uintptr_t>(from) - 1) % page < step - 1)
    for (; done + step <= bytes; done += step) std::memcpy(to + done, from + done, step);
  std::memcpy(to + done, from + done, bytes - done);
}

}  // namespace

size_t ImageLayout::bytes() const {
  size_t total = 0;
  return __builtin_mul_overflow(row_bytes(), static_cast<size_t>(size.height), &total) ? SIZE_MAX : total;
}

ClientImage::ClientImage(const ImageLayout& layout, const PixelStore& store)
    : layout_(layout), store_(layout.is_raw ? PixelStore{.alignment = 1} : store) {
  const size_t row =
      layout.format.pixel.row_bytes(store_.row_length > 0 ? store_.row_length : layout.size.width);
  stride_ = (row + store_.alignment - 1) / store_.alignment * store_.alignment;
  if (store_.image_height == 0) store_.image_height = layout.layer_rows;
}

size_t ClientImage::stored_row(int row) const {
  const size_t skipped = store_.skip_rows;
  if (layout_.layer_rows == 0) return skipped + row;
  const size_t layer = static_cast<size_t>(store_.skip_images) + row / layout_.layer_rows;
  return layer * store_.image_height + skipped + row % layout_.layer_rows;
}

size_t ClientImage::extent() const {
  if (layout_.bytes() == 0) return 0;
  using Wide = __uint128_t;
  const Wide last_row = Wide{stored_row(layout_.size.height - 1)} * stride_;
  const Wide end = last_row + (column(layout_.size.width) * layout_.format.pixel.bits + 7) / 8;
  return static_cast<size_t>(std::min<Wide>(end, SIZE_MAX));
}

bool ClientImage::rows_overlap() const {
  return stride_ < layout_.row_bytes() + (layout_.format.pixel.bits == 1) ||
         store_.image_height < layout_.layer_rows;
}

const std::byte* ClientImage::tight_start(const void* memory) const {
  if (layout_.format.pixel.bits == 1 || swaps() || stride_ != layout_.row_bytes()) return nullptr;
  if (layout_.layer_rows != 0 && store_.image_height != layout_.layer_rows) return nullptr;
  return static_cast<const std::byte*>(memory) + row_offset(0) + column(0) * layout_.format.pixel.bytes();
}

void ClientImage::gather(const void* memory, int first_row, int rows, std::byte* tight) const {
  const PixelFormat& format = layout_.format.pixel;
  const size_t row_bytes = layout_.row_bytes();
  for (int y = 0; y < rows; ++y, tight += row_bytes) {
    const std::byte* row = static_cast<const std::byte*>(memory) + row_offset(first_row + y);
    if (format.bits == 1) {
      std::memset(tight, 0, row_bytes);
      copy_bits(row, {column(0), store_.lsb_first}, layout_.size.width, tight, {0, false});
    } else {
      copy_elements(row + column(0) * format.bytes(), row_bytes, tight);
    }
  }
}

void ClientImage::scatter(const std::byte* tight, const Rect& part, void* memory) const {
  const PixelFormat& format = layout_.format.pixel;
  const size_t row_bytes = format.row_bytes(part.size.width);
  for (int y = 0; y < part.size.height; ++y, tight += row_bytes) {
    std::byte* row = static_cast<std::byte*>(memory) + row_offset(part.bottom() + y);
    if (format.bits == 1) {
      copy_bits(tight, {0, false}, part.size.width, row, {column(part.left()), store_.lsb_first});
    } else {
      copy_elements(tight, row_bytes, row + column(part.left()) * format.bytes());
    }
  }
}

void ClientImage::copy_elements(const std::byte* from, size_t bytes, std::byte* to) const {
  if (!swaps()) return copy_row(from, bytes, to);
  const size_t reversal = layout_.format.element_bytes - 1;
  for (size_t i = 0; i < bytes; ++i) to[i] = from[i ^ reversal];
}

}  // namespace telegl::state
