// Archives for tests and fuzzers to read.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace lambdaplan::test {

/// From names and contents.
std::string zipped(const std::vector<std::pair<std::string, std::string_view>>& entries);

/// A workbook of one sheet, from the XML of its cells and of its shared strings.
std::string workbook_of(std::string_view sheet, std::string_view strings = "<sst/>");

}  // namespace lambdaplan::test
