// Tokens, and what one tenant can learn of another. Certificates are tested through the shim, in
// tests/sharing.
#include <gmock/gmock.h>

#include <fstream>

#include "server/access/token_file.h"
#include "tests/server/raw_client.h"
#include "tests/support/records.h"
#include "tests/support/running_server.h"

namespace telegl::test {
namespace {

using testing::HasSubstr;

std::string saved(const std::string& path, const std::string& text) {
  std::ofstream(path, std::ios::binary) << text;
  return path;
}

class Tokens : public testing::Test {
 protected:
  CallStatus outcome_of(const std::string& token) {
    RawClient client(server_.address(), token);
    client.send(hello());
    client.close_writing();
    return client.finish();
  }

  void reload(const std::string& text, const std::string& awaited) {
    saved(file_, text);
    server_.process().kill(SIGHUP);
    ASSERT_TRUE(server_.process().wait_for_text(awaited));
  }

  TemporaryFolder folder_;
  const std::string file_ = saved(folder_ / "tokens", "ada secret-a\nada secret-a2\nbob secret-b\n");
  RunningServer server_{Transport::loopback,
                        {"--token-file", file_, "--admin-token-file",
                         saved(folder_ / "admin", "root secret-r"), "--log-level", "debug"}};
};

TEST_F(Tokens, AMissingOrWrongTokenIsRefusedByNameAndNoneIsLogged) {
  EXPECT_EQ(outcome_of("secret-a"), "OK: ");
  EXPECT_EQ(outcome_of(""), "UNAUTHENTICATED: the token is missing");
  for (const char* wrong : {"secret-", "secret-a1", "SECRET-A", "ada", "secret-r"})
    EXPECT_EQ(outcome_of(wrong), "UNAUTHENTICATED: the token is wrong") << wrong;
  EXPECT_THAT(server_.process().errors(), testing::Not(HasSubstr("secret-")));
}

TEST_F(Tokens, AReloadEndsTheSessionsOfAWithdrawnTokenAndNoOthers) {
  RawClient kept(server_.address(), "secret-a2"), withdrawn(server_.address(), "secret-a");
  kept.set_up();
  withdrawn.set_up();
  reload("ada secret-a2\ncy secret-c\n", "are reloaded");
  EXPECT_EQ(withdrawn.finish(), "UNAUTHENTICATED: the token has been withdrawn");
  EXPECT_EQ(outcome_of("secret-b"), "UNAUTHENTICATED: the token has been withdrawn");
  EXPECT_EQ(outcome_of("secret-c"), "OK: ");
  EXPECT_EQ(kept.read_back(records::clear_to(7) + records::read_pixels(1, 1)), records::cleared_pixel(7));
}

TEST_F(Tokens, AFileWithAMistakeChangesNothing) {
  reload("cy secret-c\nsecret-d\n", "nothing is reloaded");
  EXPECT_THAT(server_.process().errors(), HasSubstr("line 2: expected a name"));
  EXPECT_THAT(server_.process().errors(), testing::Not(HasSubstr("secret-")));
  EXPECT_EQ(outcome_of("secret-a"), "OK: ");
  EXPECT_EQ(outcome_of("secret-c"), "UNAUTHENTICATED: the token is wrong");
}

TEST_F(Tokens, OnlyItsOwnTenantCanResumeASession) {
  RawClient first(server_.address(), "secret-a");
  const v1::Welcome welcome = first.exchange(resumable_hello()).at(0).welcome();
  v1::ClientMessage resume;
  resume.mutable_resume()->set_session(welcome.session());
  resume.mutable_resume()->set_secret(welcome.secret());
  resume.set_received(1);

  RawClient thief(server_.address(), "secret-b"), owner(server_.address(), "secret-a2");
  thief.write(resume.SerializeAsString());
  EXPECT_THAT(thief.finish(), HasSubstr("it no longer holds this client session"));
  owner.write(resume.SerializeAsString());
  v1::ServerMessage answer;
  answer.ParseFromString(owner.read().value());
  EXPECT_TRUE(answer.has_resumed());
}

TEST_F(Tokens, ATenantSeesOnlyItsOwnSessionsAndErrorsAndAnAdminSeesAll) {
  RawClient ada(server_.address(), "secret-a"), bob(server_.address(), "secret-b");
  ada.set_up();
  bob.set_up();
  bob.exchange(batch(records::enable(0) + records::enable(1) + records::enable(1)));

  const v1::StatusReply adas = status_of(server_.address(), "secret-a");
  ASSERT_EQ(adas.session_count(), 1U);
  EXPECT_EQ(adas.sessions(0).tenant(), "ada");
  EXPECT_EQ(adas.recent_errors_size(), 0);
  const v1::StatusReply all = status_of(server_.address(), "secret-r");
  EXPECT_EQ(all.session_count(), 2U);
  ASSERT_EQ(all.recent_errors_size(), 2);
  EXPECT_EQ(all.recent_errors(0).tenant(), "bob");
  EXPECT_EQ(all.recent_errors(0).count(), 2U);
  EXPECT_EQ(all.recent_errors(1).count(), 1U);
  EXPECT_THROW(status_of(server_.address()), std::bad_optional_access);
}

TEST(TokenFiles, AreReadAsEditorsSaveThem) {
  using namespace std::string_literals;
  const TemporaryFolder folder;
  std::string utf16 = "\xFF\xFE";
  for (const char letter : "ada a#1\r\nbob b\r\n"s) utf16 += {letter, '\0'};
  for (const std::string& text :
       {"ada a#1\nbob b"s, "\xEF\xBB\xBF"s + "ada a#1\r\nbob b\r\n", "ada a#1\rbob b\r"s, utf16,
        "# name token\n\n  ada\ta#1  # until May\n \t\nbob\xC2\xA0 b \nbob b\n#cy c\n"s}) {
    const server::TokenFile file(saved(folder / "tokens", text), {});
    EXPECT_EQ(file.size(), 2U) << text;
    EXPECT_EQ(file.name_of(server::digest_of("a#1")), "ada") << text;
    EXPECT_EQ(file.name_of(server::digest_of("b")), "bob") << text;
  }
}

TEST(TokenFiles, AMistakeIsNamedWithItsLine) {
  const TemporaryFolder folder;
  const std::pair<const char*, const char*> mistakes[] = {
      {"\nada lovelace token", "line 2: expected a name"},
      {"ada t\nbob t", "line 2: an earlier line"},
      {"ada \"token\"", "line 1: write the token without quotes"},
      {"ada t\xC3\xB6ken", "line 1: a token is"},
      {"ren\xE9 token", "line 1: a name is"}};
  for (const auto& mistake : mistakes)
    EXPECT_THAT([&] { return server::TokenFile(saved(folder / "tokens", mistake.first), {}); },
                testing::ThrowsMessage<std::runtime_error>(HasSubstr(mistake.second)));
}

}  // namespace
}  // namespace telegl::test
