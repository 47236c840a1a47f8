#include "client-shim/connection/host_process.h"

#include <grpc/grpc.h>
#include <grpc/support/log.h>
#include <pthread.h>

#include <atomic>
#include <mutex>

namespace telegl::shim {
namespace {

std::atomic<bool> inherited = false;

}  // namespace

BlockedSignals::BlockedSignals() {
  sigset_t blocked;
  sigfillset(&blocked);
  // A fault belongs to the thread that made it, and blocking it would skip the program's crash handler.
  for (const int fault : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS}) sigdelset(&blocked, fault);
  pthread_sigmask(SIG_BLOCK, &blocked, &previous_);
}

BlockedSignals::~BlockedSignals() { pthread_sigmask(SIG_SETMASK, &previous_, nullptr); }

void start_grpc() {
  static std::once_flag once;
  std::call_once(once, [] {
    pthread_atfork(nullptr, nullptr, [] { inherited = true; });
    gpr_set_log_function([](gpr_log_func_args*) {});
    const BlockedSignals blocked;
    grpc_init();
  });
}

bool grpc_is_inherited() { return inherited; }

}  // namespace telegl::shim
