// Where the connection leaves what only the server can know, for a context to take on its own thread.
#pragma once

#include <atomic>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include "client-shim/connection/host_process.h"

namespace telegl::shim {

class ErrorMailbox {
 public:
  struct Notice {
    uint32_t code;  // A GL error, or 0 for a warning.
    std::string call;
    std::string reason;
  };

  void post(Notice notice) {
    const std::lock_guard lock(mutex_);
    if (notices_.size() == capacity) {
      if (notice.code == 0) return;
      notices_.pop_back();
    }
    notices_.push_back(std::move(notice));
    is_empty_ = false;
  }

  bool empty() const { return is_empty_.load(std::memory_order_relaxed); }

  std::vector<Notice> take() {
    if (empty()) return {};
    const std::lock_guard lock(mutex_);
    is_empty_ = true;
    return std::exchange(notices_, {});
  }

 private:
  static constexpr size_t capacity = 16;  // For a program that never asks.

  ForkSafeMutex mutex_;
  std::vector<Notice> notices_;
  std::atomic<bool> is_empty_ = true;
};

}  // namespace telegl::shim
