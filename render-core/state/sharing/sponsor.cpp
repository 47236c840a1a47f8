#include "render-core/state/sharing/sponsor.h"

#include <new>

namespace telegl {
namespace {

struct ThreadDuties {
  Sponsor sponsor;
  const std::atomic<bool>* others_wait = nullptr;
  void (*give_way)() = nullptr;
};

constinit thread_local ThreadDuties duties;

}  // namespace

Sponsor& Sponsor::current() { return duties.sponsor; }

void Charge::raise_to(size_t bytes) {
  Payer* payer = payer_ ? payer_ : duties.sponsor.payer;
  if (!payer || bytes <= bytes_) return;
  if (!payer->charge(bytes - bytes_, duties.sponsor.vital)) throw std::bad_alloc();
  payer_ = payer;
  bytes_ = bytes;
}

void checkpoint() {
  const ThreadDuties& mine = duties;
  if (!mine.sponsor.gone) return;
  if (mine.others_wait && mine.others_wait->load(std::memory_order_relaxed)) mine.give_way();
  if (mine.sponsor.gone->load(std::memory_order_relaxed)) throw Abandoned();
}

void give_way_at_checkpoints(const std::atomic<bool>* others_wait, void (*give_way)()) {
  duties.others_wait = others_wait;
  duties.give_way = give_way;
}

}  // namespace telegl
