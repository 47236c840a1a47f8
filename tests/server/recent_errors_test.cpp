#include "server/watch/recent_errors.h"

#include <gmock/gmock.h>

#include "telegl/v1/renderer.pb.h"

namespace telegl::server {
namespace {

using namespace std::chrono_literals;
using testing::Contains;
using testing::ElementsAre;
using testing::IsSupersetOf;
using testing::SizeIs;

class ErrorList : public testing::Test {
 protected:
  struct Source {
    std::string tenant = "studio";
    uint64_t session = 1;
    std::string program = "viewer";
    std::string call = "glEnable";
  };

  void raise(const Source& source, const std::string& reason) {
    v1::Error error;
    error.set_call(source.call);
    error.set_reason(reason);
    errors_.add(source.tenant, source.session, source.program, error, now_ += 1ms);
  }

  void raise_many(const Source& source) {
    for (int reason = 0; reason < 100; ++reason) raise(source, "noise " + std::to_string(reason));
  }

  std::vector<std::string> listed(const std::string* tenant = nullptr) const {
    v1::StatusReply status;
    errors_.describe(status, tenant, now_);
    std::vector<std::string> lines;
    for (const v1::RecentError& error : status.recent_errors())
      lines.push_back(error.reason() + " x" + std::to_string(error.count()));
    return lines;
  }

  RecentErrors errors_;
  RecentErrors::Clock::time_point now_;
};

TEST_F(ErrorList, EachReasonHasItsOwnCountAndTheLatestComesFirst) {
  for (const char* reason : {"width", "border", "level", "border", "width", "border"}) raise({}, reason);
  EXPECT_THAT(listed(), ElementsAre("border x3", "width x2", "level x1"));
}

TEST_F(ErrorList, ANoisyClientPushesOutOnlyItsOwn) {
  raise({.session = 1}, "same program");
  raise({.session = 2, .program = "other"}, "other program");
  raise_many({.session = 3});
  EXPECT_THAT(listed(), SizeIs(20));
  EXPECT_THAT(listed(), IsSupersetOf({"same program x1", "other program x1", "noise 99 x1", "noise 82 x1"}));
}

TEST_F(ErrorList, AProgramThatIsRunOverAndOverPushesOutOnlyItsOwn) {
  raise({.program = "other"}, "first");
  raise({.program = "other"}, "second");
  for (uint64_t session = 2; session < 100; ++session) raise({.session = session}, "noise");
  EXPECT_THAT(listed(), IsSupersetOf({"first x1", "second x1"}));
}

TEST_F(ErrorList, ANoisyCallLeavesItsClientsOtherErrors) {
  raise({.call = "glTexImage2D"}, "the cause");
  raise_many({});
  EXPECT_THAT(listed(), Contains("the cause x1"));
}

TEST_F(ErrorList, NoisyTenantsLeaveRoomForAQuietOneAndForTheirOwnQuietClients) {
  const std::string quiet = "quiet";
  raise({.tenant = quiet}, "quiet tenant");
  raise({.tenant = "a", .session = 2}, "quiet client");
  for (const char* tenant : {"a", "b", "c", "d"}) raise_many({.tenant = tenant, .session = 3});
  EXPECT_THAT(listed(), SizeIs(50));
  EXPECT_THAT(listed(), IsSupersetOf({"quiet tenant x1", "quiet client x1"}));
  EXPECT_THAT(listed(&quiet), ElementsAre("quiet tenant x1"));
}

TEST_F(ErrorList, StaleErrorsMakeWayFirst) {
  for (uint64_t session = 2; session < 22; ++session)
    raise({.session = session, .program = std::to_string(session)}, "old");
  now_ += 2h;
  for (const char* reason : {"width", "border", "level"}) raise({}, reason);
  EXPECT_THAT(listed(), IsSupersetOf({"width x1", "border x1", "level x1"}));
}

}  // namespace
}  // namespace telegl::server
