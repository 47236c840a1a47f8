// A name space of GL objects, such as textures.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>

#include "render-core/quota/work_owner.h"

namespace telegl::state {

template <class Object>
class Names {
 public:
  // Marks `count` consecutive names as used and returns the first, or 0 if there is no such run.
  uint32_t reserve(uint32_t count) {
    const uint32_t first = find_free_run(count);
    try {
      for (uint32_t i = 0; first != 0 && i < count; ++i) {
        checkpoint();
        objects_.emplace_hint(objects_.end(), first + i, nullptr);
      }
    } catch (const std::bad_alloc&) {
      release(first, count);  // Nobody has been told of them, so nobody would ever delete them.
      throw;
    }
    return first;
  }

  // Null if the name is unused, or only reserved.
  Object* find(uint32_t name) const {
    const auto entry = objects_.find(name);
    return entry == objects_.end() ? nullptr : entry->second.get();
  }

  // The same, but the object outlives its name.
  std::shared_ptr<Object> hold(uint32_t name) const {
    const auto entry = objects_.find(name);
    return entry == objects_.end() ? nullptr : entry->second;
  }

  // Every name that is used, in order, with its object. That is null if the name is only reserved.
  const std::map<uint32_t, std::shared_ptr<Object>>& entries() const { return objects_; }

  bool is_used(uint32_t name) const { return objects_.contains(name); }
  // Marks the name as used.
  std::shared_ptr<Object>& operator[](uint32_t name) { return objects_[name]; }

  // KHR_debug's, which lasts as long as the name is used.
  std::string& label(uint32_t name) { return labels_[name]; }

  void release(uint32_t first, uint32_t count = 1) {
    const uint64_t end = uint64_t{first} + count;
    const auto erase_from = [&](auto& map) {
      map.erase(map.lower_bound(first),
                end > UINT32_MAX ? map.end() : map.lower_bound(static_cast<uint32_t>(end)));
    };
    erase_from(objects_);
    erase_from(labels_);
  }

  // What reserve() would return.
  uint32_t find_free_run(uint32_t count) const {
    const uint32_t highest = objects_.empty() ? 0 : objects_.rbegin()->first;
    if (count <= UINT32_MAX - highest) return highest + 1;
    uint32_t previous = 0;
    for (const auto& [name, object] : objects_) {
      if (name - previous > count) return previous + 1;
      previous = name;
    }
    return 0;
  }

 private:
  std::map<uint32_t, std::shared_ptr<Object>> objects_;
  std::map<uint32_t, std::string> labels_;
};

}  // namespace telegl::state
