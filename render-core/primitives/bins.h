// Finds which of a list of boxes touch a tile, in order.
#pragma once

#include <bit>
#include <iterator>
#include <span>

#include "render-core/primitives/primitive.h"

namespace telegl {

// A larger tile meets each primitive fewer times. A smaller one fits a nearer cache and shares out better.
inline constexpr int tile_size = 64;

// Each row and each column of tiles has a set of the boxes that reach into it, and a tile's boxes are the
// intersection of two sets. So a box that covers the screen costs a bit a row, not an entry a tile.
class Bins {
 public:
  Bins() = default;
  // `box_of(item)` lies within a framebuffer, or is empty. `allocate(n)` gives n bytes.
  template <class T>
  Bins(std::span<const T> items, const auto& box_of, const auto& allocate)
      : words_((items.size() + 63) / 64) {
    Box all;
    for (const T& item : items) all = all.hull(box_of(item));
    if (all.empty()) return;
    bounds_ = all;
    tiles_ = tiles_of(all);
    const size_t count = words_ * (tiles_.size.width + tiles_.size.height);
    sets_ = reinterpret_cast<uint64_t*>(allocate(count * sizeof(uint64_t)));
    std::fill_n(sets_, count, 0);
    for (size_t index = 0; index < items.size(); ++index)
      if (const Box box = box_of(items[index]); !box.empty()) insert(index, tiles_of(box));
  }

  static Rect tiles_of(Box box) {
    const auto tile = [](unsigned pixel) { return static_cast<int>(pixel / tile_size); };
    const Point first{tile(box.left), tile(box.bottom)};
    return {first, {tile(box.right - 1) - first.x + 1, tile(box.top - 1) - first.y + 1}};
  }

  static Box box_of_tile(Point tile) {
    return Box::of({{tile.x * tile_size, tile.y * tile_size}, {tile_size, tile_size}});
  }

  // Of all the boxes together.
  Box bounds() const { return bounds_; }
  const Rect& tiles() const { return tiles_; }

  // The indices of the boxes that touch a tile: a range, and its own iterator.
  class Contents {
   public:
    Contents(const uint64_t* in_column, const uint64_t* in_row, size_t words)
        : in_column_(in_column), in_row_(in_row), words_(words) {
      refill();
    }

    bool empty() const { return bits_ == 0; }
    Contents begin() const { return *this; }
    std::default_sentinel_t end() const { return {}; }
    bool operator==(std::default_sentinel_t) const { return empty(); }
    size_t operator*() const { return 64 * (next_ - 1) + std::countr_zero(bits_); }
    void operator++() {
      bits_ &= bits_ - 1;
      refill();
    }

   private:
    void refill() {
      for (; bits_ == 0 && next_ < words_; ++next_) bits_ = in_column_[next_] & in_row_[next_];
    }

    const uint64_t *in_column_, *in_row_;
    size_t words_;
    size_t next_ = 0;
    uint64_t bits_ = 0;
  };
  // `tile` is one of tiles().
  Contents in(Point tile) const { return {column(tile.x), row(tile.y), words_}; }

 private:
  uint64_t* column(int x) const { return sets_ + words_ * (x - tiles_.left()); }
  uint64_t* row(int y) const { return sets_ + words_ * (tiles_.size.width + y - tiles_.bottom()); }

  // Most boxes span one or two tiles each way, and take no branch that depends on which.
  void insert(size_t index, const Rect& tiles) {
    const auto mark = [&](uint64_t* set) { set[index / 64] |= uint64_t{1} << (index % 64); };
    const int right = static_cast<int>(tiles.right()) - 1, top = static_cast<int>(tiles.top()) - 1;
    mark(column(tiles.left())), mark(column(right)), mark(row(tiles.bottom())), mark(row(top));
    for (int x = tiles.left() + 1; x < right; ++x) mark(column(x));
    for (int y = tiles.bottom() + 1; y < top; ++y) mark(row(y));
  }

  size_t words_ = 0;  // In each set.
  uint64_t* sets_ = nullptr;
  Box bounds_;
  Rect tiles_;
};

}  // namespace telegl
