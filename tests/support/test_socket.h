// A listening socket of the test's own, which stands in for something that is not a telegl server.
#pragma once

#include <string>

namespace telegl::test {

class TestSocket {
 public:
  // Bound to a Unix path, or to a free loopback port if that is empty. It refuses connections until listen.
  explicit TestSocket(const std::string& path = "");
  ~TestSocket();
  TestSocket(const TestSocket&) = delete;
  TestSocket& operator=(const TestSocket&) = delete;

  const std::string& address() const { return address_; }
  // From now on connections succeed, and hear nothing.
  void listen() const;
  // Accepts one connection, and sends it `bytes`. The connection stays open.
  void answer(const std::string& bytes);

 private:
  int socket_;
  int accepted_ = -1;
  std::string address_;
};

}  // namespace telegl::test
