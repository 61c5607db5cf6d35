// Each stated limit is refused by name, in a process that has 1 GB.
#include <filesystem>

#include "base/limits.hpp"
#include "tests/support/command.hpp"
#include "tests/support/files.hpp"
#include "tests/support/zipped.hpp"

namespace lambdaplan::test {
namespace {

std::string repeated(std::string_view text, std::size_t times) {
  std::string all;
  all.reserve(text.size() * times);
  while (times-- > 0) all += text;
  return all;
}

void expect_command_refused(const std::vector<std::string>& words, const std::string& cause) {
#ifdef __SANITIZE_ADDRESS__
  const Finished run = run_command(words);
#else
  const Finished run = run_limited("-v 1000000", words);
#endif
  EXPECT_EQ(run.exit_code, 2) << cause;
  EXPECT_THAT(run.err, testing::HasSubstr(cause));
}

void expect_refusal_of(const std::string& text, const std::string& cause) {
  expect_command_refused({"convert", Scratch().write("large", text)}, cause);
}

TEST(Limits, HoldForTheSizeOfAFileAndOfItsLists) {
  const Scratch scratch;
  std::filesystem::resize_file(scratch.write("large", "{"), limits::file_bytes + 1);
  expect_command_refused({"convert", scratch.path("large")}, "bytes are more than the limit");
  expect_refusal_of(repeated("[", 1'000'000), "deeper than the limit of 64");
  expect_refusal_of(R"({"nodes": [)" + repeated("{},", limits::nodes) + "{}]}", "100001 nodes");
  expect_refusal_of(R"({"links": [)" + repeated("{},", limits::links) + "{}]}", "1000001 links");
  expect_refusal_of(R"({"demands": [)" + repeated("{},", limits::demands) + "{}]}",
                    "2000001 demands");
  expect_refusal_of("source,target\n" + repeated("A,B\n", limits::links + 1), "1000001 rows");
  expect_refusal_of("graph [" + repeated("edge [ ]", limits::links + 1) + "]", "1000001 links");
  expect_refusal_of("<graphml>" + repeated("<node />", limits::nodes + 1) + "</graphml>",
                    "100001 nodes");
  expect_refusal_of("NODES (\n)\nDEMANDS (\n" + repeated("D\n", limits::demands + 1) + ")",
                    "2000001 demands");
  expect_refusal_of("2000000000 1\n0 1\n", "100000");
}

TEST(Limits, HoldWhileAnArchiveIsUnpacked) {
  const std::string spaces(limits::unpacked_bytes + 1, ' ');
  std::string bomb = zipped({{"doc.kml", spaces}});
  expect_refusal_of(bomb, "unpacked bytes are more than the limit");
  // The same, declared as 1 byte in the entry's header and in the directory.
  for (const std::size_t at : {std::size_t{22}, bomb.rfind("PK\x01\x02") + 24})
    bomb.replace(at, 4, std::string("\1\0\0\0", 4));
  expect_refusal_of(bomb, "unpacked bytes are more than the limit");

  std::vector<std::pair<std::string, std::string_view>> many;
  for (std::size_t entry = 0; entry <= limits::archive_entries; ++entry)
    many.emplace_back(std::to_string(entry) + ".kml", "");
  expect_refusal_of(zipped(many), "10001 entries");

  // Little XML can stand for much: cells that lie far apart.
  const auto sheet = [](std::string_view row, std::size_t rows) {
    return "<worksheet><sheetData>" + repeated(row, rows) + "</sheetData></worksheet>";
  };
  expect_refusal_of(workbook_of(sheet(R"(<row><c r="XFD"><v>1</v></c></row>)", 7000)),
                    "unpacked bytes");
}

TEST(Limits, HoldForWhatASolverWouldAllocate) {
  const std::string nsfnet = project_file("data/groom-nsfnet13.json");
  expect_command_refused({"groom", nsfnet, "--wavelengths", "4097"}, "at most 4096");
  expect_command_refused({"groom", nsfnet, "--capacity", "2e15"}, "at most 1000000000000000");
  expect_command_refused({"groom", nsfnet, "--rates", "1e-6"}, "flows");
  expect_command_refused({"rwa", nsfnet, "--scale", "1e6"}, "lightpaths");
  expect_command_refused({"wireless", nsfnet, "--slots", "10001"}, "at most 10000");
  std::string chain = "source,target\n";
  for (int node = 0; node < 2000; ++node) {
    chain += std::to_string(node) + "," + std::to_string(node + 1) + "\n";
  }
  expect_command_refused({"groom", Scratch().write("chain.csv", chain), "--traffic", "uniform"},
                         "2001 nodes");
  const std::string pair =
      R"({"nodes": [{"id": "A"}, {"id": "B"}], "groom": {"capacity": 1, "wavelengths": 4096}, "multiperiod": {"capacity": 1, "wavelengths": 1},
    "links": [{"source": "A", "target": "B"}], "demands": [{"source": "A", "target": "B", "value": 1}]})";
  const std::string wide = repeated(R"({"source": "A", "target": "B", "fibers": 256}, )", 16);
  expect_command_refused(
      {"groom", Scratch().write("wide", replaced(pair, R"("links": [)", R"("links": [)" + wide))},
      "wavelength channels");
  expect_command_refused(
      {"multiperiod",
       Scratch().write("long", replaced(pair, R"("value": 1)",
                                        R"("values": [)" + repeated("1,", 1000) + "1]"))},
      "1001 periods");
}

}  // namespace
}  // namespace lambdaplan::test
