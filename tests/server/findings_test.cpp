// Calls that fuzzing found to harm the server, written out so that they outlast changes to the fuzz targets.
#include <gmock/gmock.h>

#include "tests/server/raw_client.h"
#include "tests/support/records.h"
#include "tests/support/running_server.h"
#include "tests/support/script.h"

namespace telegl::test {
namespace {

class Findings : public testing::Test {
 protected:
  Findings() { client_.set_up(); }

  std::vector<uint32_t> errors_of(const Script& script) {
    std::vector<uint32_t> codes;
    for (const v1::ServerMessage& reply : client_.exchange(batch(script.bytes() + records::finish())))
      for (const v1::Error& error : reply.errors()) codes.push_back(error.code());
    return codes;
  }

  RunningServer server_{Transport::unix_socket, {"--client-memory", "8MiB"}};
  RawClient client_{server_.address()};
};

TEST_F(Findings, CopyingAFilterOrATableFromNoColourBufferIsRefused) {
  using enum wire::Opcode;
  Script script;
  script(BindRenderbuffer, GL_RENDERBUFFER, 1)(RenderbufferStorage, GL_RENDERBUFFER, GL_DEPTH_COMPONENT16, 8,
                                               8);
  script(BindFramebuffer, GL_FRAMEBUFFER, 1)(DrawBuffer, GL_NONE)(ReadBuffer, GL_NONE);
  script(FramebufferRenderbuffer, GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, 1);
  script(CopyConvolutionFilter2D, GL_CONVOLUTION_2D, GL_RGBA, 0, 0, 2, 2);
  script(CopyColorTable, GL_COLOR_TABLE, GL_RGBA, 0, 0, 2);
  EXPECT_EQ(errors_of(script), std::vector<uint32_t>(2, GL_INVALID_OPERATION));
}

TEST_F(Findings, NamesThatDoNotAllFitAreAllGivenBack) {
  EXPECT_EQ(errors_of(Script()(wire::Opcode::GenBuffers, 1 << 24)), std::vector<uint32_t>{GL_OUT_OF_MEMORY});
  EXPECT_LT(status_of(server_.address()).sessions(0).memory_bytes(), 1U << 20);
}

}  // namespace
}  // namespace telegl::test
