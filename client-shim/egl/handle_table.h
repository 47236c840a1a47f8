// Maps the handles that a program holds to the objects behind them. Any thread may use a table.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>

#include "client-shim/connection/host_process.h"
#include "client-shim/egl/call.h"

namespace telegl::shim::egl {

// Handles are serial numbers, so one that is stale, or of another kind or display, never names an object.
inline void* new_handle() {
  static std::atomic<uintptr_t> next = 0x10000;
  return reinterpret_cast<void*>(next++);
}

// A handle that is not in the table raises `BadHandle`.
template <typename Object, EGLint BadHandle>
class HandleTable {
 public:
  void* add(std::shared_ptr<Object> object, void* handle = new_handle()) {
    const std::scoped_lock lock(mutex_);
    return objects_.emplace(handle, std::move(object)).first->first;
  }

  // For a table that no other thread has yet.
  void copy_from(const HandleTable& other) {
    const std::scoped_lock lock(other.mutex_);
    objects_ = other.objects_;
  }

  bool contains(void* handle) const {
    const std::scoped_lock lock(mutex_);
    return objects_.contains(handle);
  }

  bool any(auto predicate) const {
    const std::scoped_lock lock(mutex_);
    return std::ranges::any_of(objects_, [&](const auto& entry) { return predicate(*entry.second); });
  }

  std::shared_ptr<Object> at(void* handle) const {
    const std::scoped_lock lock(mutex_);
    const auto found = objects_.find(handle);
    require(found != objects_.end(), BadHandle);
    return found->second;
  }

  // The handle ends now, and the object once it is no longer current (EGL 1.4 §3.2).
  void remove(void* handle) {
    // Destroying the object may wait for the network, so that happens after the lock is released.
    const std::shared_ptr<Object> object = at(handle);
    const std::scoped_lock lock(mutex_);
    objects_.erase(handle);
  }

 private:
  mutable ForkSafeMutex mutex_;
  std::map<void*, std::shared_ptr<Object>> objects_;
};

}  // namespace telegl::shim::egl
