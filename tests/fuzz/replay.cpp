// Runs a fuzz target without libFuzzer: on the files in a folder, then on seeded noise. Usage: TARGET FOLDER
// COUNT
#include <filesystem>
#include <fstream>
#include <iostream>
#include <random>
#include <vector>

#include "tests/fuzz/choices.h"

int main(int count, char** words) {
  using telegl::fuzz::Choices;
  if (count != 3) return std::cerr << "usage: " << words[0] << " FOLDER COUNT\n", 2;
  if (std::filesystem::exists(words[1])) {
    for (const auto& file : std::filesystem::directory_iterator(words[1])) {
      std::cerr << file.path().filename().string() << '\n';
      std::ifstream stream(file.path(), std::ios::binary);
      const std::vector<uint8_t> input(std::istreambuf_iterator<char>(stream), {});
      Choices choices(input);
      try_input(choices);
    }
  }
  for (int seed = 0; seed < std::stoi(words[2]); ++seed) {
    std::mt19937 random(seed);
    std::vector<uint8_t> input(1 + random() % 4096);
    for (uint8_t& byte : input) byte = static_cast<uint8_t>(random());
    Choices choices(input);
    try_input(choices);
  }
  return 0;
}
