// Files for tests to read and write.
#pragma once

#include <gmock/gmock.h>

#include <filesystem>
#include <functional>
#include <optional>
#include <string>

#include "lambdaplan/io.hpp"

namespace lambdaplan::test {

/// A folder that disappears with the object.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  [[nodiscard]] std::string path(const std::string& name) const { return folder_ / name; }
  /// Returns the file's path.
  std::string write(const std::string& name, std::string_view content) const;

 private:
  std::filesystem::path folder_;
};

std::string content_of(const std::string& file);

/// A file of this repository.
std::string project_file(const std::string& name);

/// A file below LAMBDAPLAN_DATA, if that is set.
std::optional<std::string> external_file(const std::string& name);

#define REQUIRE_EXTERNAL_DATA() \
  if (!lambdaplan::test::external_file("")) GTEST_SKIP() << "LAMBDAPLAN_DATA is not set"

/// An instance and what was said of it, each part as one line for a test to compare.
struct Outline {
  /// Reads the files.
  explicit Outline(const Sources& sources);

  Instance instance;
  /// By name: "A B C", "A-B 70, B-C" ("A>B" if one-way), and "A>C 40".
  std::string nodes;
  std::string links;
  std::string demands;
  std::string remarks;
  std::string warnings;
};

/// Of a network, with any nodes and demands, from their texts.
Outline outline(std::string_view network, const Fields& settings = {}, std::string_view nodes = "",
                std::string_view demands = "");

Instance parse_instance(std::string_view text, Notes& notes);
Instance parse_instance(std::string_view text);
SavedPlan parse_plan(std::string_view text);

/// An instance of tests/cases, and its optimum.
Instance small_case(const std::string& name);
double known_optimum(const std::string& name);

/// The text with its first `from` replaced. Throws if there is none.
std::string replaced(std::string text, std::string_view from, std::string_view to);

/// The message of the InputError that `action` throws.
std::string refusal(const std::function<void()>& action);

}  // namespace lambdaplan::test
