// Clients that want too much memory, too many of something or all of the threads, and what is left for
// others.
#include <gmock/gmock.h>

#include <deque>
#include <fstream>
#include <numeric>

#include "tests/server/raw_client.h"
#include "tests/support/records.h"
#include "tests/support/running_server.h"
#include "tests/support/script.h"

namespace telegl::test {
namespace {

using namespace records;
using enum wire::Opcode;

class Limits : public testing::Test {
 protected:
  void start(std::vector<std::string> flags) {
    std::ofstream(folder_ / "tokens") << "ada a\nbob b\ncy c\n";
    flags.insert(flags.end(), {"--token-file", folder_ / "tokens"});
    server_.emplace(Transport::loopback, flags);
  }

  RawClient& connect(const std::string& token = "a", int size = 16) {
    clients_.emplace_back(server_->address(), token).set_up(size);
    return clients_.back();
  }

  CallStatus refusal_of(const std::string& token) {
    RawClient client(server_->address(), token);
    client.send(hello());
    client.close_writing();
    return client.finish();
  }

  v1::StatusReply status() { return status_of(server_->address(), "a"); }

  static bool fits(RawClient& client, const std::string& calls) {
    bool all_fitted = true;
    for (const v1::ServerMessage& reply : client.exchange(batch(calls))) {
      for (const v1::Error& error : reply.errors()) {
        EXPECT_TRUE(error.code() == GL_OUT_OF_MEMORY && error.unforeseen())
            << error.call() << ": " << error.reason();
        all_fitted = false;
      }
    }
    return all_fitted;
  }

  // How many textures of 4 MiB it can add.
  int hoard(RawClient& client) {
    int count = 0;
    while (count < 1000 &&
           fits(client, Script()(BindTexture, GL_TEXTURE_2D, ++last_name_).bytes() + tex_image(1024, 0)))
      ++count;
    return count;
  }

  static bool makes_context(RawClient& client, uint32_t id) {
    v1::ClientMessage message;
    message.mutable_create_context()->set_context(id);
    return !client.exchange(message).back().has_no_room();
  }

  static void expect_at_work(RawClient& client) {
    EXPECT_EQ(client.read_back(clear_to(42) + read_pixels(1, 1)), cleared_pixel(42));
  }

  TemporaryFolder folder_;
  std::optional<RunningServer> server_;
  std::deque<RawClient> clients_;
  uint32_t last_name_ = 0;
};

TEST_F(Limits, EveryKindOfObjectRunsOutOfMemoryAndTheContextLivesOn) {
  struct Kind {
    const char* name;
    std::function<void(Script&, uint32_t name)> make, remove;
  };
  const auto remove_with = [](wire::Opcode call) {
    return [call](Script& script, uint32_t name) { script(call, 1, std::vector{name}); };
  };
  const Kind kinds[] = {{"small textures",
                         [](Script& script, uint32_t name) {
                           script(BindTexture, GL_TEXTURE_2D, name)(TexImage2D, GL_TEXTURE_2D, 0, GL_RGBA8, 8,
                                                                    8, 0, GL_RGBA, GL_UNSIGNED_BYTE, 0);
                         },
                         remove_with(DeleteTextures)},
                        {"buffers",
                         [](Script& script, uint32_t name) {
                           script(BindBuffer, GL_ARRAY_BUFFER, name)(BufferData, GL_ARRAY_BUFFER,
                                                                     int64_t{100'000}, 0, GL_STATIC_DRAW);
                         },
                         remove_with(DeleteBuffers)},
                        {"lists",
                         [](Script& script, uint32_t name) {
                           script(NewList, name, GL_COMPILE);
                           for (int i = 0; i < 50; ++i) script(Enable, GL_DITHER);
                           script(EndList);
                         },
                         [](Script& script, uint32_t name) { script(DeleteLists, name, 1); }}};

  start({"--client-memory", "8MiB"});
  for (const Kind& kind : kinds) {
    SCOPED_TRACE(kind.name);
    RawClient& client = connect();
    Script removal;
    for (uint32_t name = 1, refusals = 0; refusals < 5;) {
      Script making;
      for (int i = 0; i < 100; ++i, ++name) kind.make(making, name), kind.remove(removal, name);
      // A call may be refused because the one that it needed was.
      const auto replies = client.exchange(batch(making.bytes()));
      refusals += std::ranges::any_of(replies, [](const v1::ServerMessage& reply) {
        return reply.errors_size() > 0 && reply.errors(0).code() == GL_OUT_OF_MEMORY;
      });
      ASSERT_LT(name, 50'000U);
    }
    EXPECT_NEAR(status().sessions().rbegin()->memory_bytes(), 8 << 20, 200'000);
    EXPECT_TRUE(fits(client, removal.bytes()));
    EXPECT_TRUE(fits(client, tex_image(1024, 0)));
    expect_at_work(client);
  }
}

TEST_F(Limits, AnUploadPastTheLimitIsAnErrorOfItsCall) {
  start({"--client-memory", "8MiB"});
  RawClient& client = connect();
  for (int i = 0; i < 64; ++i) client.send(chunk(std::string(1 << 20, 'x'), 64 << 20));
  EXPECT_FALSE(fits(client, clear_to(9) + tex_image(4096, attached)));
  EXPECT_EQ(client.read_back(read_pixels(1, 1)), cleared_pixel(9));
  EXPECT_LT(status().sessions(0).memory_bytes(), 1U << 20);
}

TEST_F(Limits, NamesThatComeInChunksAreDeletedEvenAtTheLimit) {
  start({"--client-memory", "20MiB"});
  RawClient& client = connect();
  hoard(client);
  for (uint32_t name = 1; fits(client, Script()(BindBuffer, GL_ARRAY_BUFFER, name)(
                                           BufferData, GL_ARRAY_BUFFER, int64_t{50'000}, 0, GL_STATIC_DRAW)
                                           .bytes());)
    ++name;
  std::vector<uint32_t> names(200'000);
  std::iota(names.begin(), names.end(), 1);
  const std::string bytes(reinterpret_cast<const char*>(names.data()), names.size() * sizeof names[0]);
  client.send(chunk(bytes, bytes.size()));
  EXPECT_TRUE(fits(client, Script()(DeleteTextures, static_cast<int>(names.size()), attached).bytes()));
  EXPECT_GE(hoard(client), 4);
}

TEST_F(Limits, AFrameThatDoesNotFitIsAnErrorAndTheClientGoesOn) {
  start({"--client-memory", "130MiB"});
  RawClient& client = connect("a", 4000);
  hoard(client);
  const std::vector<v1::ServerMessage> replies = client.exchange(present(v1::Present::RGBA8));
  ASSERT_EQ(replies.size(), 1U);
  ASSERT_EQ(replies[0].errors_size(), 1);
  EXPECT_EQ(replies[0].errors(0).code(), GLenum{GL_OUT_OF_MEMORY});
  expect_at_work(client);
}

TEST_F(Limits, AClientItsTenantAndTheServerEachHaveTheirOwnMemory) {
  start({"--client-memory", "20MiB", "--tenant-memory", "27MiB", "--max-memory", "43MiB"});
  RawClient &first = connect("a"), &second = connect("a"), &other = connect("b");
  EXPECT_EQ(hoard(first), 4);
  EXPECT_EQ(hoard(second), 2);
  EXPECT_EQ(hoard(other), 4);
  EXPECT_EQ(hoard(connect("c")), 0);
  first.cancel();
  ASSERT_TRUE(eventually([&] { return status().session_count() == 1; }));
  EXPECT_EQ(hoard(second), 2);
  expect_at_work(other);
}

TEST_F(Limits, MessagesThatSwellWhenParsedEndOnlyTheirClient) {
  start({"--client-memory", "8MiB"});
  RawClient &client = connect("a", 512), &other = connect("b");
  client.send(batch(repeated(read_pixels(512, 512), 1000)));  // It never reads, so its messages pile up.
  v1::ClientMessage swelling = batch("");
  for (int i = 0; i < 500'000; ++i) swelling.add_pieces();
  for (int i = 0; i < 4; ++i) client.send(swelling);
  EXPECT_TRUE(eventually([&] { return status().session_count() == 0; }));
  EXPECT_THAT(server_->process().errors(), testing::HasSubstr("no memory left for this client"));
  expect_at_work(other);
}

TEST_F(Limits, ContextsAreCountedAtEachLevelAndComeBack) {
  start({"--client-contexts", "2", "--tenant-contexts", "3", "--max-contexts", "4"});
  RawClient &first = connect("a"), &second = connect("a");
  EXPECT_TRUE(makes_context(first, 2));
  EXPECT_FALSE(makes_context(second, 2)) << "the tenant's";
  RawClient& other = connect("b");
  EXPECT_FALSE(makes_context(other, 2)) << "the server's";
  second.cancel();
  ASSERT_TRUE(eventually([&] { return status().session_count() == 1; }));
  EXPECT_FALSE(makes_context(first, 3)) << "the client's";
  EXPECT_TRUE(makes_context(other, 2));
}

TEST_F(Limits, TooManyClientsAreRefusedWithTheLimitThatIsReached) {
  start({"--tenant-clients", "2", "--max-clients", "3"});
  RawClient& first = connect("a");
  connect("a");
  EXPECT_EQ(refusal_of("a"), "RESOURCE_EXHAUSTED: tenant ada is at its limit of 2 clients");
  connect("b");
  EXPECT_EQ(refusal_of("c"), "RESOURCE_EXHAUSTED: the server is at its limit of 3 clients");
  first.cancel();
  EXPECT_TRUE(eventually([&] { return refusal_of("c") == "OK: "; }));
}

TEST_F(Limits, ASessionThatWaitsToBeResumedGivesUpItsPlace) {
  start({"--tenant-clients", "1"});
  RawClient(server_->address(), "a").exchange(resumable_hello());
  ASSERT_TRUE(eventually([&] { return status().sessions(0).cut_off(); }));
  expect_at_work(connect("a"));
}

TEST_F(Limits, ASessionThatWaitsToBeResumedGivesUpItsMemory) {
  start({"--client-memory", "20MiB", "--tenant-memory", "20MiB", "--grace", "3600"});
  RawClient absent(server_->address(), "a");
  absent.set_up(16, resumable_hello());
  EXPECT_EQ(hoard(absent), 4);
  absent.cancel();
  RawClient& present = connect("a");
  EXPECT_TRUE(eventually([&] { return fits(present, tex_image(1024, 0)); }));
}

TEST_F(Limits, AConnectionPastTheLimitIsClosedAndThePortGoesOnListening) {
  start({"--max-connections", "2"});
  RawClient& first = connect("a");
  connect("b");
  EXPECT_THAT(refusal_of("c"), testing::StartsWith("UNAVAILABLE"));
  expect_at_work(first);
  clients_.pop_back();
  EXPECT_TRUE(eventually([&] { return refusal_of("c") == "OK: "; }));
}

TEST_F(Limits, AStrangersHugeMessageIsCutShortAndAClientsManySmallOnesAreNot) {
  start({"--max-memory", "2GiB"});
  RawClient& client = connect("a");
  RawCall stranger(server_->address(), "/telegl.v1.Renderer/Status");
  stranger.write(std::string(1000 << 20, 'x'));
  EXPECT_THAT(stranger.finish(), testing::StartsWith("UNAVAILABLE"));
  EXPECT_TRUE(server_->process().wait_for_text("a connection is cut"));
  for (int upload = 0; upload < 100; ++upload) {
    for (int part = 0; part < 4; ++part) client.send(chunk(std::string(1 << 20, 'x'), 4 << 20));
    ASSERT_TRUE(fits(client, tex_image(1024, attached)));
  }
}

TEST_F(Limits, AClientsAccountIsSettledHoweverItGoes) {
  start({});
  for (int cycle = 0; cycle < 100; ++cycle) {
    connect("a", 256).send(batch(tex_image(256, 0) + repeated(clear_to(1) + read_pixels(256, 256), cycle)));
    clients_.clear();
  }
  EXPECT_TRUE(eventually([&] { return status().session_count() == 0 && status().memory_bytes() == 0; }))
      << status().memory_bytes();
}

TEST_F(Limits, NewStorageNeverHoldsAnotherClientsBytes) {
  start({"--threads", "1"});
  for (const int size : {4, 32, 128, 256, 1024}) {
    SCOPED_TRACE(size);
    const int bytes = size * size * 4;
    const auto make_buffer = Script()(BindBuffer, GL_PIXEL_PACK_BUFFER, 1)(BufferData, GL_PIXEL_PACK_BUFFER,
                                                                           int64_t{bytes}, 0, GL_STATIC_DRAW)
                                 .bytes();
    RawClient &owner = connect("a", size), &snoop = connect("b");
    for (uint32_t name = 1; name <= 8; ++name)
      owner.send(batch(clear_to(0xA5) + Script()(BindTexture, GL_TEXTURE_2D, name)(
                                            CopyTexImage2D, GL_TEXTURE_2D, 0, GL_RGBA8, 0, 0, size, size, 0)
                                            .bytes()));
    ASSERT_TRUE(fits(owner, make_buffer + Script()(PixelBufferOffset, 0).bytes() + read_pixels(size, size)));
    const std::string fetch = Script()(FetchBuffer, GL_PIXEL_PACK_BUFFER, 1, 0, bytes).bytes();
    ASSERT_TRUE(owner.read_back(fetch) == repeated(cleared_pixel(0xA5), size * size));
    owner.cancel();
    ASSERT_TRUE(eventually([&] { return status().session_count() == 0; }));

    const std::string zeros(bytes, '\0');
    EXPECT_TRUE(snoop.read_back(tex_image(size, 0) + get_tex_image()) == zeros);
    snoop.send(resize(size, size));
    EXPECT_TRUE(snoop.read_back(read_pixels(size, size)) == zeros);
    EXPECT_TRUE(snoop.read_back(make_buffer + fetch) == zeros);
  }
}

// Each is one call that would take an hour or more.
class OneLongCall : public Limits, public testing::WithParamInterface<std::tuple<std::string, int>> {
 protected:
  static std::string calls(const std::string& kind) {
    Script script;
    script(Enable, GL_BLEND)(BlendFunc, GL_SRC_ALPHA, GL_ONE);
    if (kind == "mesh") {
      script(Map2f, GL_MAP2_VERTEX_4, 0.F, 1.F, 128, 32, 0.F, 1.F, 4, 32, std::vector<float>(4096));
      script(Map2f, GL_MAP2_COLOR_4, 0.F, 1.F, 128, 32, 0.F, 1.F, 4, 32, std::vector<float>(4096));
      script(Enable, GL_MAP2_VERTEX_4)(Enable, GL_MAP2_COLOR_4)(Enable, GL_AUTO_NORMAL)(NewList, 1,
                                                                                        GL_COMPILE);
      for (int i = 0; i < 100; ++i) script(EvalMesh2, GL_POINT, 0, 0, 0, 8'000'000);
      return script(EndList)(CallList, 1).bytes();
    }
    script(NewList, 1, GL_COMPILE);
    for (int i = 0; i < 2000; ++i)
      kind == "draw" ? script(Rectf, -1.F, -1.F, 1.F, 1.F)
                     : script(PushAttrib, GL_ALL_ATTRIB_BITS)(PopAttrib);
    script(EndList);
    for (int list = 2; list < 30; ++list)
      script(NewList, list, GL_COMPILE)(CallList, list - 1)(CallList, list - 1)(EndList);
    return script(CallList, 29).bytes();
  }
};

TEST_P(OneLongCall, LetsOthersRunAndStopsWhenItsClientGoes) {
  const auto& [kind, threads] = GetParam();
  start({"--threads", std::to_string(threads)});
  for (int heavy = 0; heavy < 2 * threads + 1; ++heavy) connect("a", 1024).send(batch(calls(kind)));
  ASSERT_TRUE(eventually([&] { return status().load() > 0.1; }));
  RawClient light(server_->address(), "b");
  light.set_up(512);
  for (int i = 0; i < 5; ++i) expect_at_work(light);
  const v1::StatusReply busy = status();
  for (const v1::SessionStatus& session : busy.sessions()) EXPECT_EQ(session.errors(), 0U);
  clients_.clear();
  EXPECT_TRUE(eventually([&] { return status().session_count() == 0; }));
}

INSTANTIATE_TEST_SUITE_P(, OneLongCall,
                         testing::Values(std::tuple("draw", 1), std::tuple("draw", 3), std::tuple("lists", 1),
                                         std::tuple("mesh", 1)));

}  // namespace
}  // namespace telegl::test
