#include "client-shim/connection/server_choice.h"

#include <netdb.h>

#include <algorithm>
#include <cmath>
#include <condition_variable>
#include <numeric>
#include <random>
#include <thread>

#include "client-shim/connection/channel.h"

namespace telegl::shim {
namespace {

using namespace std::chrono_literals;

constexpr size_t most_named_servers = 256;
// In a large farm, a few servers taken at random are enough to choose from.
constexpr size_t most_asked_servers = 8;
// It leaves the rest of connect_timeout for the hello.
constexpr auto longest_poll = 2s;
// Once one is ready, the others get as long again to answer, and this.
constexpr auto poll_slack = 30ms;

std::vector<std::string> numbers_of(const std::string& host) {
  std::vector<std::string> numbers;
  const addrinfo wanted{.ai_socktype = SOCK_STREAM};
  addrinfo* found = nullptr;
  if (getaddrinfo(host.c_str(), nullptr, &wanted, &found) != 0) return numbers;
  for (const addrinfo* each = found; each; each = each->ai_next) {
    char text[NI_MAXHOST];
    if (getnameinfo(each->ai_addr, each->ai_addrlen, text, sizeof text, nullptr, 0, NI_NUMERICHOST) == 0)
      numbers.emplace_back(text);
  }
  freeaddrinfo(found);
  return numbers;
}

// Lower is better. Loads count in quarters, so that idle servers tie and share what comes.
constexpr double unready = 1e9, unheard = 2e9;
double burden_of(const v1::StatusReply& status) {
  if (!status.why_not_ready().empty()) return unready;
  const double load = status.load() > 0 ? std::min(status.load(), 1.0) : 0;
  const double clients = static_cast<double>(status.client_count()) / std::max(status.threads(), 1U);
  return std::min(clients, 1e6) + std::floor(4 * load) / 4;
}

// Threads that ask may outlive the wait for them.
class Poll : public std::enable_shared_from_this<Poll> {
 public:
  explicit Poll(Credentials credentials) : credentials_(std::move(credentials)) {}

  std::vector<double> take(const Addresses& servers) {
    const auto start = Clock::now();
    const size_t asked = std::min(servers.size(), most_asked_servers);
    burdens_.assign(servers.size(), unheard);
    for (size_t index = 0; index < asked; ++index)
      std::thread(&Poll::ask, shared_from_this(), servers[index], index, start + longest_poll).detach();
    std::unique_lock lock(mutex_);
    answered_.wait(lock, [&] { return answers_ == asked || std::ranges::min(burdens_) < unready; });
    answered_.wait_for(lock, Clock::now() - start + poll_slack, [&] { return answers_ == asked; });
    return burdens_;
  }

 private:
  using Clock = Deadline::clock;

  void ask(const wire::Address& server, size_t index, Clock::time_point deadline) {
    double burden = unheard;
    try {
      if (v1::StatusReply status; !Channel(server, credentials_).ask_status(status, deadline))
        burden = burden_of(status);
    } catch (const std::exception&) {  // If it comes to a hello, that will say what is wrong.
    }
    const std::lock_guard lock(mutex_);
    burdens_[index] = burden;
    ++answers_;
    answered_.notify_one();
  }

  const Credentials credentials_;
  std::mutex mutex_;
  std::condition_variable answered_;
  std::vector<double> burdens_;
  size_t answers_ = 0;
};

}  // namespace

Addresses parse_servers(std::string_view text) {
  Addresses servers;
  for (std::string_view rest = text; !rest.empty();) {
    const std::string_view item = rest.substr(0, rest.find(','));
    rest.remove_prefix(std::min(item.size() + 1, rest.size()));
    if (item.find_first_not_of(" \t\r\n") == item.npos) continue;
    if (servers.size() == most_named_servers)
      throw std::invalid_argument("it names more than " + std::to_string(most_named_servers) + " servers");
    try {
      servers.push_back(wire::Address::parse(item));
    } catch (const std::invalid_argument& error) {
      if (item == text) throw;
      throw std::invalid_argument("in address " + std::to_string(servers.size() + 1) + ", " + error.what());
    }
  }
  if (servers.empty()) throw std::invalid_argument("expected host:port or unix:PATH");
  return servers;
}

Addresses resolve(const Addresses& names) {
  Addresses servers;
  for (wire::Address server : names) {
    // A name that does not resolve gets no number, and connecting to it says so.
    std::vector<std::string> numbers =
        server.is_local() ? std::vector<std::string>{} : numbers_of(server.host);
    if (numbers.empty()) numbers.emplace_back();
    for (const std::string& number : numbers) {
      server.number = number == server.host ? "" : number;
      if (std::ranges::count(servers, server) == 0) servers.push_back(server);
    }
  }
  return servers;
}

Addresses in_order_of_promise(Addresses servers, const Credentials& credentials) {
  if (servers.size() < 2) return servers;
  std::ranges::shuffle(servers, std::minstd_rand(std::random_device()()));
  const std::vector<double> burdens = std::make_shared<Poll>(credentials)->take(servers);
  std::vector<size_t> order(servers.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](size_t index) { return std::max(burdens[index], unready - 1); });
  // The better of two, not the best of all: clients that start together would all take that one.
  if (burdens[order[1]] < burdens[order[0]]) std::swap(order[0], order[1]);
  Addresses ordered;
  for (const size_t index : order) ordered.push_back(servers[index]);
  return ordered;
}

}  // namespace telegl::shim
