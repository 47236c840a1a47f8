#include "render-core/quota/work_owner.h"

#include <new>

namespace telegl {
namespace {

struct ThreadDuties {
  WorkOwner owner;
  const std::atomic<bool>* others_wait = nullptr;
  void (*give_way)() = nullptr;
};

constinit thread_local ThreadDuties duties;

}  // namespace

WorkOwner& WorkOwner::current() { return duties.owner; }

void Charge::raise_to(size_t bytes) {
  Quota* quota = quota_ ? quota_ : duties.owner.quota;
  if (!quota || bytes <= bytes_) return;
  if (!quota->charge(bytes - bytes_, duties.owner.may_overdraw)) throw std::bad_alloc();
  quota_ = quota;
  bytes_ = bytes;
}

void checkpoint() {
  const ThreadDuties& mine = duties;
  if (!mine.owner.gone) return;
  if (mine.others_wait && mine.others_wait->load(std::memory_order_relaxed)) mine.give_way();
  if (mine.owner.gone->load(std::memory_order_relaxed)) throw Abandoned();
}

void give_way_at_checkpoints(const std::atomic<bool>* others_wait, void (*give_way)()) {
  duties.others_wait = others_wait;
  duties.give_way = give_way;
}

}  // namespace telegl
