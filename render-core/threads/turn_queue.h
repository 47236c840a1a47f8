// Who gets a thread next. New work goes first, in case it is short, and long work takes long turns.
#pragma once

#include <chrono>
#include <deque>

namespace telegl {

using TurnClock = std::chrono::steady_clock;

// How long new work may keep others waiting, and any work may keep new work waiting. Less answers a light
// client sooner among heavy ones, and changes threads more often.
inline constexpr TurnClock::duration short_turn = std::chrono::milliseconds(2);
// For work that has outlasted its first turn. Each change among such work costs a cache.
inline constexpr TurnClock::duration long_turn = std::chrono::milliseconds(40);

template <class Work>
class TurnQueue {
 public:
  struct Turn {
    Work work;
    TurnClock::duration length;
  };

  size_t size() const { return owed_.size() + resting_.size(); }
  bool empty() const { return size() == 0; }

  void add(Work work) { owed_.push_back({std::move(work), short_turn}); }
  // For work that has given way with so much of its turn `left`.
  void put_back(Work work, TurnClock::duration left) {
    if (left > TurnClock::duration::zero())
      owed_.push_back({std::move(work), left});
    else
      resting_.push_back({std::move(work), long_turn});
  }

  // However much new work comes, a long turn starts as often as one could end.
  Turn take(TurnClock::time_point now) {
    const bool recalls = !resting_.empty() && (owed_.empty() || now - last_recall_ >= long_turn);
    if (recalls) last_recall_ = now;
    std::deque<Turn>& line = recalls ? resting_ : owed_;
    Turn next = std::move(line.front());
    line.pop_front();
    return next;
  }

 private:
  std::deque<Turn> owed_;     // New work, and work whose turn that has interrupted.
  std::deque<Turn> resting_;  // Work that has had all of its turn.
  TurnClock::time_point last_recall_;
};

}  // namespace telegl
