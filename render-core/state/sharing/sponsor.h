// Whose work a thread is doing: who pays for its memory, and whether anyone still wants the result.
#pragma once

#include <atomic>
#include <cstddef>
#include <exception>
#include <utility>

namespace telegl {

// Any thread may use it. It lives until all that it has paid for has been refunded.
class Payer {
 public:
  virtual ~Payer() = default;
  // False if it refuses. What is `vital` may go somewhat past a limit, so that a client at its limit can
  // still be told so, and can still delete things.
  virtual bool charge(size_t bytes, bool vital) = 0;
  virtual void refund(size_t bytes) = 0;
};

struct Sponsor {
  Payer* payer = nullptr;
  const std::atomic<bool>* gone = nullptr;
  bool vital = false;

  // That of the calling thread. In a client's own process it is always empty.
  static Sponsor& current();

  Sponsor with_vital(bool is_vital) const { return {payer, gone, is_vital}; }
};

// The calling thread works for `sponsor` while this lives.
class Sponsorship {
 public:
  explicit Sponsorship(const Sponsor& sponsor) : before_(std::exchange(Sponsor::current(), sponsor)) {}
  ~Sponsorship() { Sponsor::current() = before_; }
  Sponsorship(const Sponsorship&) = delete;
  Sponsorship& operator=(const Sponsorship&) = delete;

 private:
  Sponsor before_;
};

// Memory that does not come from operator new, which the server charges for by itself.
class Charge {
 public:
  Charge() = default;
  // To the thread's sponsor. Throws std::bad_alloc.
  explicit Charge(size_t bytes) { raise_to(bytes); }
  Charge(Charge&& other) noexcept { swap(other); }
  Charge& operator=(Charge other) noexcept {
    swap(other);
    return *this;
  }
  ~Charge() {
    if (payer_) payer_->refund(bytes_);
  }

  // Throws std::bad_alloc, and then is as it was.
  void raise_to(size_t bytes);

 private:
  void swap(Charge& other) noexcept {
    std::swap(payer_, other.payer_);
    std::swap(bytes_, other.bytes_);
  }

  Payer* payer_ = nullptr;
  size_t bytes_ = 0;
};

struct Abandoned : std::exception {
  const char* what() const noexcept override { return "the work's client has gone"; }
};

// Long work calls this every so often, with no lock held. It may let other clients' work go first, and it
// throws Abandoned if the sponsor has gone. It takes a few nanoseconds when it does neither.
void checkpoint();

// For a thread pool: what the calling thread's checkpoints do while `others_wait` is true.
void give_way_at_checkpoints(const std::atomic<bool>* others_wait, void (*give_way)());

}  // namespace telegl
