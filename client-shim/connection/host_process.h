// What it takes to live in someone else's process, which has its own use for signals and may fork at any
// time.
//
// A forked child has only the thread that forked. So it must not wait for a lock that another thread held,
// nor destroy what its parent still uses.
#pragma once

#include <atomic>
#include <csignal>
#include <memory>
#include <mutex>

namespace telegl::shim {

// Holds signals back from this thread while it lives. A thread started meanwhile never gets them, so they
// still go to the threads that the program expects.
class BlockedSignals {
 public:
  BlockedSignals();
  ~BlockedSignals();
  BlockedSignals(const BlockedSignals&) = delete;
  BlockedSignals& operator=(const BlockedSignals&) = delete;

 private:
  sigset_t previous_{};
};

// Makes fork() wait while it lives, so it is for short work. Any number may live at once.
class ForkBarrier {
 public:
  ForkBarrier() { raise(); }
  ~ForkBarrier() { lower(); }
  ForkBarrier(const ForkBarrier&) = delete;
  ForkBarrier& operator=(const ForkBarrier&) = delete;

  static void raise();
  static void lower();
};

// For a table that a child goes on using: the child finds the mutex free, and the table whole.
class ForkSafeMutex {
 public:
  void lock() {
    ForkBarrier::raise();
    mutex_.lock();
  }
  void unlock() {
    mutex_.unlock();
    ForkBarrier::lower();
  }

 private:
  std::mutex mutex_;
};

// Remembers which process it was made in.
class Origin {
 public:
  // Whether this process is a forked descendant of that one.
  bool is_inherited() const { return forks_ != forks_so_far; }
  static void note_fork() { ++forks_so_far; }

 private:
  static inline constinit unsigned forks_so_far = 0;  // It changes only while a process has one thread.
  unsigned forks_ = forks_so_far;
};

// As std::make_shared, but a forked child that lets go of the object does not destroy it.
template <class T, class... Arguments>
std::shared_ptr<T> make_process_owned(Arguments&&... arguments) {
  return {new T(std::forward<Arguments>(arguments)...), [origin = Origin()](T* object) {
            if (!origin.is_inherited()) delete object;
          }};
}

// The process's one T. A forked child gets a new one. None is ever destroyed: GL may be used during exit.
template <class T>
T& per_process() {
  struct Instance {
    Origin origin;
    T value;
  };
  static constinit std::atomic<Instance*> current = nullptr;
  Instance* known = current;
  if (known && !known->origin.is_inherited()) return known->value;
  auto made = std::make_unique<Instance>();
  return current.compare_exchange_strong(known, made.get()) ? made.release()->value : known->value;
}

// Closes a descriptor in each forked child while it lives, so that the other end sees the parent's exit.
class CloseOnFork {
 public:
  explicit CloseOnFork(int descriptor);
  ~CloseOnFork();
  CloseOnFork(const CloseOnFork&) = delete;
  CloseOnFork& operator=(const CloseOnFork&) = delete;

 private:
  int descriptor_;
};

}  // namespace telegl::shim
