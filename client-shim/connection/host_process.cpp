#include "client-shim/connection/host_process.h"

#include <pthread.h>
#include <unistd.h>

#include <set>

namespace telegl::shim {
namespace {

// Barriers hold it for reading, and fork() for writing. It prefers readers, so barriers may nest.
pthread_rwlock_t fork_lock = PTHREAD_RWLOCK_INITIALIZER;

struct PrivateDescriptors {
  ForkSafeMutex mutex;
  std::set<int> numbers;
};

void begin_child() {
  fork_lock = PTHREAD_RWLOCK_INITIALIZER;  // Only its owner can unlock it, and this thread has a new id.
  for (const int descriptor : per_process<PrivateDescriptors>().numbers) close(descriptor);
  Origin::note_fork();
}

[[gnu::constructor]] void watch_for_forks() {
  pthread_atfork([] { pthread_rwlock_wrlock(&fork_lock); }, [] { pthread_rwlock_unlock(&fork_lock); },
                 begin_child);
}

}  // namespace

BlockedSignals::BlockedSignals() {
  sigset_t blocked;
  sigfillset(&blocked);
  // A fault belongs to the thread that made it, and blocking it would skip the program's crash handler.
  for (const int fault : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS}) sigdelset(&blocked, fault);
  pthread_sigmask(SIG_BLOCK, &blocked, &previous_);
}

BlockedSignals::~BlockedSignals() { pthread_sigmask(SIG_SETMASK, &previous_, nullptr); }

void ForkBarrier::raise() { pthread_rwlock_rdlock(&fork_lock); }
void ForkBarrier::lower() { pthread_rwlock_unlock(&fork_lock); }

CloseOnFork::CloseOnFork(int descriptor) : descriptor_(descriptor) {
  auto& descriptors = per_process<PrivateDescriptors>();
  const std::lock_guard lock(descriptors.mutex);
  descriptors.numbers.insert(descriptor);
}

CloseOnFork::~CloseOnFork() {
  auto& descriptors = per_process<PrivateDescriptors>();
  const std::lock_guard lock(descriptors.mutex);
  descriptors.numbers.erase(descriptor_);
}

}  // namespace telegl::shim
