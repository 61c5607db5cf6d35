// The fuzz targets, on a few seeded mutations and on every input that has ever broken one.
#include <filesystem>

#include "base/random.hpp"
#include "fuzz/targets.hpp"
#include "tests/support/files.hpp"

namespace lambdaplan::test {
namespace {

std::vector<std::string> files_in(const std::string& folder) {
  std::map<std::string, std::string> contents;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(project_file(folder))) {
    if (entry.is_regular_file()) contents[entry.path()] = content_of(entry.path());
  }
  std::vector<std::string> sorted;
  sorted.reserve(contents.size());
  for (const auto& [name, content] : contents) sorted.push_back(content);
  return sorted;
}

bool any_accepts(const std::string& bytes) {
  return std::ranges::count_if(
             fuzz::targets, [&](std::string_view target) { return fuzz::run(target, bytes); }) > 0;
}

std::string mutated(std::string text, Random& random) {
  const int at = random.below(text.size());
  switch (random.below(4)) {
    case 0:
      return text.substr(0, at);
    case 1:
      return text.erase(at, random.below(20));
    case 2:
      return text.insert(at, text.substr(random.below(text.size()), random.below(20)));
    default:
      return text.replace(
          std::min(text.size(), text.find_first_of("0123456789", at)), 1,
          random.pick(std::vector<std::string>{"0", "-1", "99999999999", "1e308", "null"}));
  }
}

TEST(Mutations, AreReadOrRefusedAndNeverBreakAReaderOrAChecker) {
  Random random(1);
  for (const std::string folder : {"tests/samples", "tests/format1", "data/spreadsheet"}) {
    for (const std::string& text : files_in(folder)) {
      EXPECT_TRUE(any_accepts(text)) << text;
      for (int round = 0; round < 30; ++round) EXPECT_NO_THROW(any_accepts(mutated(text, random)));
    }
  }
}

TEST(Mutations, OfTheOtherToolsFilesNeverBreakAReader) {
  Random random(2);
  int accepted = 0;
  for (const std::string& bytes : files_in("tests/inputs")) {
    accepted += any_accepts(bytes) ? 1 : 0;
    for (int round = 0; round < 5; ++round) EXPECT_NO_THROW(any_accepts(mutated(bytes, random)));
  }
  EXPECT_GT(accepted, 90);
}

TEST(Mutations, ThatAFuzzerFoundStayFixed) {
  for (const std::string& bytes : files_in("fuzz/found")) {
    EXPECT_NO_THROW(any_accepts(bytes)) << bytes;
  }
}

}  // namespace
}  // namespace lambdaplan::test
