#include "proto/compression.h"

#include <zstd.h>

#include <algorithm>
#include <array>

namespace telegl::wire {
namespace {

// Less than this shares a packet with its headers either way.
constexpr size_t min_bytes = 256;
// More samples find smaller compressible stretches, and take longer to turn noise away.
constexpr size_t sample_count = 8;
constexpr size_t sample_bytes = 2048;

// Each level compresses pixels faster than the link that it is for can carry the result.
int level_for(uint64_t link_speed) {
  const uint64_t megabits = link_speed / 125'000;
  if (link_speed == 0) return 3;
  return megabits >= 2000 ? -3 : megabits >= 200 ? 1 : megabits >= 10 ? 3 : megabits >= 2 ? 6 : 9;
}

// The size of the frame, or 0 unless it saves a sixteenth.
size_t compress_into(Bytes data, char* frame, int level) {
  const size_t size = ZSTD_compress(frame, data.size() - data.size() / 16, data.data(), data.size(), level);
  return ZSTD_isError(size) ? 0 : size;
}

bool looks_like_noise(Bytes data) {
  std::array<std::byte, sample_count * sample_bytes> samples;
  if (data.size() < 4 * samples.size()) return false;
  const size_t stride = (data.size() - sample_bytes) / (sample_count - 1);
  for (size_t i = 0; i < sample_count; ++i)
    std::copy_n(&data[i * stride], sample_bytes, &samples[i * sample_bytes]);
  std::string frame(samples.size(), '\0');
  return compress_into(samples, frame.data(), 1) == 0;
}

}  // namespace

std::optional<std::string> compress(Bytes data, uint64_t link_speed) {
  if (data.size() < min_bytes || looks_like_noise(data)) return std::nullopt;
  std::string frame(data.size(), '\0');
  frame.resize(compress_into(data, frame.data(), level_for(link_speed)));
  if (frame.empty()) return std::nullopt;
  frame.shrink_to_fit();  // It is kept until it has been received.
  return frame;
}

Blob::Blob(std::string_view data, size_t decompressed_size)
    : data_(std::as_bytes(std::span(data))),
      size_(decompressed_size ? decompressed_size : data.size()),
      compressed_(decompressed_size != 0) {
  if (size_ > max_part_bytes)
    throw ProtocolError("a message holds " + std::to_string(size_) + " bytes of data, and the limit is " +
                        std::to_string(max_part_bytes));
}

void Blob::copy_to(std::byte* destination) const {
  if (!compressed_) {
    std::copy_n(data_.data(), data_.size(), destination);  // GCC 12's ranges::copy goes byte by byte.
    return;
  }
  // In one shot zstd uses the destination as its window, so no frame can make it allocate more.
  const size_t size = ZSTD_decompress(destination, size_, data_.data(), data_.size());
  if (size == size_) return;
  throw ProtocolError("zstd data does not decompress to the " + std::to_string(size_) +
                      " bytes stated: " + (ZSTD_isError(size) ? ZSTD_getErrorName(size) : "it is shorter"));
}

Bytes Blob::bytes(std::string& scratch) const {
  if (!compressed_) return data_;
  scratch.resize(size_);
  const std::span destination = std::as_writable_bytes(std::span(scratch));
  copy_to(destination.data());
  return destination;
}

}  // namespace telegl::wire
