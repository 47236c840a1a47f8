// Seeded formats, operations and images for the pixel tests, and the check that they all go through.
#pragma once

#include <gtest/gtest.h>

#include <random>
#include <vector>

#include "render-core/state/images/formats.h"
#include "render-core/transfer/transfer.h"

namespace telegl::samples {

using Random = std::mt19937_64;

int between(Random& random, int lowest, int highest);

PixelFormat client(GLenum format, GLenum type);
PixelFormat internal(GLenum name);

// Every distinct internal, client and buffer format that satisfies `wanted`.
std::vector<PixelFormat> formats_where(bool (*wanted)(const PixelFormat&));

// Each operation is on or off at random.
PixelOperations random_operations(Random& random);

// Noise, at a random alignment and stride, either way up, and with more noise around it.
class NoisyImage {
 public:
  NoisyImage(Size size, const PixelFormat& format, Random& random);
  NoisyImage(const NoisyImage& other);
  NoisyImage& operator=(const NoisyImage&) = delete;

  ImageView view() { return view_; }
  ConstImageView view() const { return view_; }
  const std::vector<std::byte>& memory() const { return memory_; }

  // Whether the two differ only within the pixels.
  bool has_surroundings_of(const NoisyImage& original) const;

 private:
  std::vector<std::byte> memory_;
  ImageView view_;
};

// Selects a vector target for as long as it lives.
class ScopedTarget {
 public:
  explicit ScopedTarget(std::string_view name);
  ~ScopedTarget();
  ScopedTarget(const ScopedTarget&) = delete;
  ScopedTarget& operator=(const ScopedTarget&) = delete;

 private:
  std::string_view previous_;
};

// Transfers `source` on every vector target. All must give the same bytes, leave the surroundings alone,
// and agree with the reference and, field for field, with the general pipeline.
testing::AssertionResult transfers_correctly(const ConstImageView& source, const PixelFormat& to,
                                             const TransferOptions& options, Random& random);

}  // namespace telegl::samples
