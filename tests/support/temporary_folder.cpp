#include "tests/support/temporary_folder.h"

#include <cstdlib>
#include <filesystem>

namespace telegl::test {

TemporaryFolder::TemporaryFolder() : path_(std::filesystem::temp_directory_path() / "telegl-test-XXXXXX") {
  if (!mkdtemp(path_.data())) throw std::system_error(errno, std::generic_category(), path_);
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

}  // namespace telegl::test
