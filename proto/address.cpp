#include "proto/address.h"

#include <arpa/inet.h>
#include <strings.h>
#include <sys/un.h>

#include <algorithm>
#include <charconv>
#include <stdexcept>

namespace telegl::wire {
namespace {

constexpr std::string_view unix_prefix = "unix:";
constexpr size_t max_path_bytes = sizeof(sockaddr_un::sun_path) - 1;

bool is_plain(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '-' || c == '.' ||
         c == '_';
}

std::string_view trim(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

std::string parse_path(std::string_view path) {
  while (path.starts_with("//")) path.remove_prefix(1);  // unix:///run/x, as other gRPC programs write it.
  if (path.empty()) throw std::invalid_argument("the path after unix: is missing");
  if (path.size() > max_path_bytes)
    throw std::invalid_argument("a socket's path holds at most " + std::to_string(max_path_bytes) + " bytes");
  // gRPC reads a comma as the start of a second address, even if it is escaped.
  if (path.find(',') != path.npos) throw std::invalid_argument("a socket's path cannot hold a comma");
  return std::string(path);
}

bool is_ipv6(std::string_view host) {
  in6_addr parsed{};
  return inet_pton(AF_INET6, std::string(host).c_str(), &parsed) == 1;
}

bool is_digits(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == text.npos;
}

std::string parse_host(std::string_view host) {
  if (host.starts_with('[') && host.ends_with(']')) {
    host = host.substr(1, host.size() - 2);
    if (!is_ipv6(host)) throw std::invalid_argument("the brackets do not hold an IPv6 address");
    return std::string(host);
  }
  if (host.empty()) throw std::invalid_argument("the host before the port is missing");
  if (!std::ranges::all_of(host, is_plain))
    throw std::invalid_argument("the host is not a name, an IPv4 address or an IPv6 address in brackets");
  // It gets one spelling, which is the one that no resolver asks the network about.
  const std::string name(host);
  return strcasecmp(name.c_str(), "localhost") == 0 || strcasecmp(name.c_str(), "localhost.") == 0
             ? "localhost"
             : name;
}

uint16_t parse_port(std::string_view digits) {
  uint16_t port = 0;
  const char* last = digits.data() + digits.size();
  const auto [end, error] = std::from_chars(digits.data(), last, port);
  if (error != std::errc{} || end != last)
    throw std::invalid_argument("the port is not a number from 0 to 65535");
  return port;
}

}  // namespace

Address Address::parse(std::string_view text, uint16_t usual_port) {
  text = trim(text);
  if (text.empty()) throw std::invalid_argument("expected host:port or unix:PATH");
  if (text.starts_with(unix_prefix)) return {.path = parse_path(text.substr(unix_prefix.size()))};
  if (text.find("://") != text.npos)
    throw std::invalid_argument("a URL is not a name of a host: write host:port or unix:PATH");
  if (text.starts_with('/') || text.starts_with("./"))
    throw std::invalid_argument("a socket's path needs unix: before it");
  // A resolver would take it for an IPv4 address.
  if (is_digits(text)) throw std::invalid_argument("a port needs a host before it, as in localhost:7411");

  const size_t colon = text.rfind(':');
  if (colon == text.npos || text.ends_with(']')) return {.host = parse_host(text), .port = usual_port};
  const std::string_view host = trim(text.substr(0, colon)), port = trim(text.substr(colon + 1));
  // ::1 has no port, but ::1:80 may have.
  if (is_ipv6(text) && !(is_ipv6(host) && is_digits(port)))
    return {.host = std::string(text), .port = usual_port};
  return {.host = parse_host(host), .port = parse_port(port)};
}

bool Address::is_local() const {
  if (is_unix() || host == "localhost") return true;
  in_addr four{};
  if (inet_pton(AF_INET, host.c_str(), &four) == 1) return ntohl(four.s_addr) >> 24 == IN_LOOPBACKNET;
  in6_addr six{};
  if (inet_pton(AF_INET6, host.c_str(), &six) != 1) return false;
  return IN6_IS_ADDR_LOOPBACK(&six) || (IN6_IS_ADDR_V4MAPPED(&six) && six.s6_addr[12] == IN_LOOPBACKNET);
}

std::string Address::text() const {
  if (is_unix()) return std::string(unix_prefix) + path;
  return (host.find(':') == host.npos ? host : "[" + host + "]") + ":" + std::to_string(port);
}

std::string Address::grpc_target() const {
  // Without a scheme, a host named like one of gRPC's resolvers would be taken for it.
  if (!is_unix()) return "dns:///" + Address{.host = number.empty() ? host : number, .port = port}.text();
  constexpr std::string_view digits = "0123456789ABCDEF";
  std::string target(unix_prefix);
  for (const unsigned char c : path) {
    if (c == '/' || is_plain(static_cast<char>(c)))
      target += static_cast<char>(c);
    else
      target += {'%', digits[c / 16], digits[c % 16]};
  }
  return target;
}

}  // namespace telegl::wire
