// A change to the text of a valid plan, and the violation that it must cause.
#pragma once

#include "lambdaplan/verify.hpp"
#include "tests/support/files.hpp"

namespace lambdaplan::test {

struct Break {
  std::string name;
  std::string from;
  std::string to;
  std::string violation;
};

inline std::string name_of_break(const testing::TestParamInfo<Break>& instance) {
  return instance.param.name;
}

inline void expect_violation(const std::string& valid, const Break& change) {
  EXPECT_THAT(verify(parse_plan(replaced(valid, change.from, change.to))),
              testing::Contains(testing::HasSubstr(change.violation)));
}

}  // namespace lambdaplan::test
