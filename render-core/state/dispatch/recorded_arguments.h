// A call's arguments as the bytes that a display list keeps. They follow each other in order, and an array is
// its count, then padding up to the alignment of its elements, then the elements.
#pragma once

#include <cstring>
#include <span>
#include <tuple>
#include <vector>

#include "render-core/state/context/values.h"

namespace telegl::state {

class ArgumentWriter {
 public:
  explicit ArgumentWriter(std::vector<std::byte>& bytes) : bytes_(bytes) {}

  template <class T>
  static size_t most_bytes(const T&) {
    return sizeof(T);
  }
  template <class T>
  static size_t most_bytes(std::span<const T> array) {
    return sizeof(size_t) + alignof(T) + array.size_bytes();
  }

  template <class T>
  requires std::is_arithmetic_v<T>
  void write(T number) { append(&number, sizeof number); }

  void write(const Parameters& parameters) {
    append(parameters.exact().data(), sizeof parameters.exact());
    write(parameters.are_integers());
  }

  template <class T>
  void write(std::span<const T> array) {
    write(array.size());
    bytes_.resize(bytes_.size() + -bytes_.size() % alignof(T));
    append(array.data(), array.size_bytes());
  }

 private:
  [[gnu::noinline]] void append(const void* data, size_t size) {
    const auto* first = static_cast<const std::byte*>(data);
    bytes_.insert(bytes_.end(), first, first + size);
  }

  std::vector<std::byte>& bytes_;
};

// It checks no bounds, so the bytes must be what an ArgumentWriter made of arguments of the same types.
class ArgumentReader {
 public:
  explicit ArgumentReader(std::span<const std::byte> bytes) : bytes_(bytes.data()) {}

  template <class T>
  T read() {
    if constexpr (std::same_as<T, Parameters>) {
      const auto numbers = copy<std::array<double, 4>>();
      return Parameters(numbers, copy<bool>());
    } else if constexpr (std::is_arithmetic_v<T>) {
      return copy<T>();
    } else {
      return array<typename T::value_type>();
    }
  }

 private:
  template <class T>
  T copy() {
    T value;
    std::memcpy(&value, bytes_ + position_, sizeof value);
    position_ += sizeof value;
    return value;
  }

  template <class T>
  std::span<const T> array() {
    const auto count = copy<size_t>();
    position_ += -position_ % alignof(T);
    const auto* first = reinterpret_cast<const T*>(bytes_ + position_);
    position_ += count * sizeof(T);
    return {count > 0 ? first : nullptr, count};
  }

  const std::byte* bytes_;
  size_t position_ = 0;
};

std::vector<std::byte> write_arguments(const auto&... arguments) {
  std::vector<std::byte> bytes;
  bytes.reserve((ArgumentWriter::most_bytes(arguments) + ... + 0));
  [[maybe_unused]] ArgumentWriter writer(bytes);
  (writer.write(arguments), ...);
  return bytes;
}

// Arrays point into `bytes`.
template <class... Arguments>
std::tuple<Arguments...> read_arguments(std::span<const std::byte> bytes) {
  [[maybe_unused]] ArgumentReader reader(bytes);
  return std::tuple<Arguments...>{reader.read<Arguments>()...};  // Braces evaluate from left to right.
}

}  // namespace telegl::state
