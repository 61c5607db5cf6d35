#include "kernels/parallel.hpp"

#include <gmock/gmock.h>

#include <stdexcept>
#include <vector>

namespace lambdaplan::kernels {
namespace {

TEST(ParallelFor, VisitsEachItemOnce) {
  std::vector<int> visits(1001);
  parallel_for(3, 1001, [&](int item, int worker) { visits[item] += worker < 3 ? 1 : 2; });
  EXPECT_THAT(visits, testing::Each(1));
}

TEST(ParallelFor, PassesAnExceptionToTheCaller) {
  const auto fail_once = [](int item, int /*worker*/) {
    if (item == 40) throw std::range_error("item 40");
  };
  EXPECT_THROW(parallel_for(2, 100, fail_once), std::range_error);
}

}  // namespace
}  // namespace lambdaplan::kernels
