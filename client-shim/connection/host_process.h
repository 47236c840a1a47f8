// What it takes to run gRPC inside someone else's process without disturbing it.
#pragma once

#include <csignal>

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

// Starts gRPC, silent, if this is the first call. It is never shut down: GL may be used during exit.
void start_grpc();

// Whether this process was forked from one that had started gRPC, whose threads and locks it lacks.
bool grpc_is_inherited();

}  // namespace telegl::shim
