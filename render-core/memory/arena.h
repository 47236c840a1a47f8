// Memory that is handed out quickly, and taken back all at once.
#pragma once

#include <cstring>
#include <memory>
#include <span>
#include <type_traits>
#include <vector>

namespace telegl {

// It runs no destructors. Its functions throw std::bad_alloc.
class Arena {
 public:
  // Aligned to 16 bytes, and not initialized.
  std::byte* allocate(size_t bytes) {
    bytes = (bytes + 15) & ~size_t{15};
    if (bytes > free_bytes_) start_block(bytes);
    free_bytes_ -= bytes;
    used_ += bytes;
    next_ += bytes;
    return next_ - bytes;
  }

  template <class T>
  std::span<T> array(size_t count) {
    static_assert(std::is_trivially_destructible_v<T> && alignof(T) <= 16);
    return {reinterpret_cast<T*>(allocate(count * sizeof(T))), count};
  }

  template <class T>
  T& make() {
    return *new (array<T>(1).data()) T;
  }

  template <class T>
  std::span<T> copy(std::span<const T> items) {
    const std::span<T> copied = array<T>(items.size());
    if (!items.empty()) std::memcpy(copied.data(), items.data(), items.size_bytes());
    return copied;
  }

  template <class T>
  requires std::is_trivially_copy_constructible_v<T> T& keep(const T& item) {
    return *new (array<T>(1).data()) T(item);
  }

  // Keeps something that lives elsewhere alive until clear().
  void hold(std::shared_ptr<const void> object) {
    if (held_.empty() || held_.back() != object) held_.push_back(std::move(object));
  }

  size_t used() const { return used_; }
  // Keeps the ordinary blocks for next time.
  void clear();

 private:
  void start_block(size_t bytes);

  std::byte* next_ = nullptr;
  size_t free_bytes_ = 0;
  size_t used_ = 0;
  size_t blocks_in_use_ = 0;
  std::vector<std::unique_ptr<std::byte[]>> blocks_;
  std::vector<std::unique_ptr<std::byte[]>> outsize_blocks_;
  std::vector<std::shared_ptr<const void>> held_;
};

// A vector for scratch work, which neither initializes its items nor gives memory back.
template <class T>
class Scratch {
 public:
  // Kernels may read and write this many items past the end, which is the most lanes that a vector has.
  static constexpr size_t slack = 16;

  // Makes room for `count` more, and returns where they go. They are not yet counted.
  T* reserve(size_t count) {
    if (items_.size() < size_ + count + slack) items_.resize(2 * (size_ + count + slack));
    return items_.data() + size_;
  }
  T* extend(size_t count) {
    T* added = reserve(count);
    size_ += count;
    return added;
  }
  void push_back(T item) { *extend(1) = item; }
  void clear() { size_ = 0; }

  size_t size() const { return size_; }
  T& operator[](size_t index) { return items_[index]; }
  const T& operator[](size_t index) const { return items_[index]; }
  std::span<const T> items() const { return {items_.data(), size_}; }

 private:
  std::vector<T> items_;
  size_t size_ = 0;
};

}  // namespace telegl
