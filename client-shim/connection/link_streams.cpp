// How a link begins, carries on after a cut, and ends.
#include <cerrno>
#include <random>
#include <thread>

#include "client-shim/connection/host_process.h"
#include "client-shim/connection/link.h"
#include "client-shim/connection/traffic.h"

namespace telegl::shim {
namespace {

using namespace std::chrono_literals;

constexpr int hello_attempts = 4;
// Long enough for a balancer's checks to notice that a server has stopped or filled up.
constexpr auto longest_balancing = 2500ms;
// The pause between attempts doubles from the first to the last.
constexpr std::chrono::milliseconds first_pause = 10ms, longest_pause = 2s;
// A server is taken for dead when nothing has listened at its address for so long. A tunnel may be
// restarting.
constexpr auto longest_absence = 3s;
// However long a server says that it waits.
constexpr std::chrono::seconds longest_grace = 24h;

// Up to a half less, so that the clients of one proxy do not all come back at once.
std::chrono::milliseconds jittered(std::chrono::milliseconds time) {
  std::minstd_rand random(LinkMeter::Clock::now().time_since_epoch().count());
  return time - time * (random() % 128) / 256;
}

}  // namespace

bool Link::connect() {
  try {
    const Addresses servers = resolve(named_servers_);
    // Nothing ever joins the thread, so nothing can hang on it when the program exits.
    const BlockedSignals blocked;
    std::thread([self = shared_from_this(), servers] { self->run(servers); }).detach();
  } catch (const std::system_error& error) {
    lose("this process cannot start a thread (see ulimit -v and ulimit -u): " + error.code().message());
  }
  std::unique_lock lock(mutex_);
  const bool settled = changed_.wait_for(lock, connect_timeout, [this] { return welcomed_ || lost_; });
  lock.unlock();
  if (!settled) lose("it does not answer");
  if (v1::ClientMessage message; !lost_ && arena_) {
    message.mutable_use_shared_memory();
    send(message);
  }
  return !lost_;
}

void Link::run(const Addresses& servers) {
  pthread_setname_np(pthread_self(), "telegl-reader");
  try {
    std::optional<Failure> failure = find_server(servers);
    while (!failure) {
      failure = read_until_broken();
      if (!granted_.resume() || failure->kind == Failure::refusal || (std::unique_lock(mutex_), leaving_))
        break;
      const std::string cut = failure->cause;
      failure = resume();
      if (failure) failure->cause = cut + ", and then " + failure->cause;
    }
    lose(failure->cause);
  } catch (const std::exception& error) {
    lose(explain_exception(error));
  }
  std::deque<Sent> dropped;
  (std::unique_lock(mutex_), dropped.swap(unacknowledged_), channel_.reset());
  for (const Sent& sent : dropped)
    if (sent.follower) sent.follower->end(false);
}

std::optional<Failure> Link::open_stream(const v1::ClientMessage& first, v1::ServerMessage& answer) {
  std::shared_ptr<Channel> channel;
  try {
    channel = std::make_shared<Channel>(address_, credentials_);
  } catch (const std::runtime_error& unusable) {
    return Failure{unusable.what()};
  }
  std::shared_ptr<Channel> broken;
  {
    const std::lock_guard lock(mutex_);
    if (lost_) return Failure{};
    broken = std::exchange(channel_, channel);
    is_open_ = false;
  }
  // A Resume that waited in the backlog of a stopped server would later displace the one that got through.
  if (std::exchange(broken, nullptr))
    if (auto failure = channel->settle(Deadline::clock::now() + connect_timeout)) return failure;
  if (auto failure = channel->open_stream(cookies_, pack(first, {}))) return failure;
  if (!channel->read(answer)) return channel->ending();
  if (first.has_hello()) cookies_ = channel->cookies();
  return std::nullopt;
}

std::optional<Failure> Link::find_server(Addresses servers) {
  constexpr size_t most_causes = 3;
  servers = in_order_of_promise(std::move(servers), credentials_);
  Failure all{"none takes this client"};
  for (size_t tried = 0; tried < servers.size() && !lost_; ++tried) {
    address_ = servers[tried];
    std::optional<Failure> failure = greet();
    if (!failure || servers.size() == 1) return failure;
    if (tried < most_causes) all.cause += "; " + address_.text_with_number() + ": " + failure->cause;
  }
  return all;
}

std::optional<Failure> Link::greet() {
  v1::ClientMessage message;
  message.set_number(1);
  v1::Hello& hello = *message.mutable_hello();
  hello.set_protocol_version(wire::protocol_version);
  hello.set_software_version(TELEGL_VERSION);
  hello.set_program(program_invocation_short_name);
  hello.set_port(address_.port);
  *hello.mutable_capabilities() = wanted_;
  if (!address_.is_local()) hello.mutable_capabilities()->set_shared_memory(false);

  v1::ServerMessage answer;
  const auto start = LinkMeter::Clock::now();
  for (int attempt = 1; auto failure = open_stream(message, answer); ++attempt) {
    const bool tries_again = failure->may_balance
                                 ? LinkMeter::Clock::now() - start < longest_balancing
                                 : failure->kind == Failure::breakage && attempt < hello_attempts;
    if (!tries_again || !pause(first_pause * attempt)) return failure;
  }
  accept_welcome(answer);
  return std::nullopt;
}

void Link::accept_welcome(const v1::ServerMessage& message) {
  if (message.number() != 1 || !message.has_welcome())
    throw wire::ProtocolError("its first message is not a welcome");
  welcome_ = message.welcome();
  if (const uint32_t version = welcome_.protocol_version(); version != wire::protocol_version)
    throw wire::ProtocolError("it speaks protocol " + std::to_string(version) + ", and this client speaks " +
                              std::to_string(wire::protocol_version));
  const v1::Capabilities& offered = welcome_.capabilities();
  if (wanted_.shared_memory() && address_.is_local() && offered.shared_memory()) {
    wire::MemoryRequest request{welcome_.session()};
    welcome_.secret().copy(request.secret.data(), request.secret.size());
    arena_ = SharedArena::fetch(wire::memory_socket_path(address_, welcome_.memory_socket()), request);
  }
  if (arena_) {
    channel_->stop_pinging();
  } else {
    granted_.set_zstd(wanted_.zstd() && offered.zstd());
    granted_.set_resume(wanted_.resume() && offered.resume());
    if (wanted_.pieces() && offered.pieces()) cache_.emplace(welcome_.cache_bytes());
  }
  const std::lock_guard lock(mutex_);
  where_ = address_.text_with_number();
  received_ = 1;
  welcomed_ = true;
  is_open_ = !lost_;
  changed_.notify_all();
}

std::optional<Failure> Link::resume() {
  v1::ClientMessage message;
  message.mutable_resume()->set_session(welcome_.session());
  message.mutable_resume()->set_secret(welcome_.secret());
  message.set_received(received_);

  const auto grace = std::min(std::chrono::seconds(welcome_.grace_seconds()), longest_grace);
  const auto start = LinkMeter::Clock::now();
  auto last_present = start;
  v1::ServerMessage answer;
  for (auto wait = first_pause; auto failure = open_stream(message, answer);
       wait = std::min(2 * wait, longest_pause)) {
    const auto now = LinkMeter::Clock::now();
    if (failure->kind != Failure::absence) last_present = now;
    if (failure->kind == Failure::refusal || now - last_present >= longest_absence) return failure;
    if (now - start >= grace)
      return Failure{"could not be reached for " + std::to_string(grace.count()) + " s: " + failure->cause};
    if (!pause(jittered(failure->kind == Failure::absence ? std::min(wait, 250ms) : wait))) return failure;
  }
  carry_on(answer);
  return std::nullopt;
}

void Link::carry_on(const v1::ServerMessage& answer) {
  std::unique_lock stream_lock(stream_mutex_);
  {
    const std::lock_guard lock(mutex_);
    const uint64_t arrived = answer.resumed().received();
    if (!answer.has_resumed() || arrived < acknowledged_ || arrived > acknowledged_ + unacknowledged_.size())
      throw wire::ProtocolError("it resumes from a message that it cannot have stopped at");
    written_ = arrived;
    is_open_ = !lost_;
    bytes_since_receipt_ = 0;
    meter_ = {};
  }
  ++Traffic::of_process().resumptions;
  transmit(std::move(stream_lock));
}

bool Link::pause(std::chrono::milliseconds time) {
  std::unique_lock lock(mutex_);
  return !changed_.wait_for(lock, time, [this] { return lost_ || leaving_; });
}

void Link::leave() try {
  constexpr auto longest_wait = 1s;
  std::unique_lock lock(mutex_);
  if (lost_) return;
  if (!granted_.resume()) {
    const std::shared_ptr<Channel> channel = channel_;
    lock.unlock();
    return channel->wait_until_written(Deadline::clock::now() + longest_wait);
  }
  leaving_ = true;
  lock.unlock();
  changed_.notify_all();
  transmit({stream_mutex_, std::try_to_lock});  // A thread that is writing already will see to it.
  lock.lock();
  changed_.wait_for(lock, std::min<LinkMeter::Seconds>(3 * meter_.round_trip() + 200ms, longest_wait),
                    [this] { return lost(); });
} catch (const std::exception&) {
  return;  // The server gives up on it in time.
}

}  // namespace telegl::shim
