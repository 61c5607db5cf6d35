#include <random>

#include "optim/first_order_lp.hpp"
#include "optim/linear_solver.hpp"
#include "schema/setting.hpp"
#include "tests/support/contexts.hpp"
#include "tests/support/mps.hpp"

namespace lambdaplan::optim {
namespace {

TEST(LinearModel, SolvesAlikeInMemoryAndThroughMps) {
  // Minimise 2 x + 3 y with x whole, x + y >= 4.5 and 1 <= x - y <= 2: x = 3, y = 1.5.
  LinearModel model(Sense::minimise);
  const int sum = model.add_row(4.5, unlimited);
  const int difference = model.add_row(1, 2);
  model.add_integer(2, unlimited, {{sum, 1}, {difference, 1}});
  model.add_continuous(3, 10, {{sum, 1}, {difference, -1}});
  const LinearResult result =
      LinearSolver(model).solve(Monitor(test::for_iterations(1), Sense::minimise));
  EXPECT_TRUE(result.finished);
  EXPECT_THAT(result.values, testing::Pointwise(testing::DoubleNear(1e-5), {3.0, 1.5}));
  EXPECT_NEAR(result.bound, 10.5, 1e-5);
  EXPECT_NEAR(test::optimum_of_mps(to_mps(model)), 10.5, 1e-5);
}

TEST(LinearSolver, ProvesNothingFalseWhenItEndsEarly) {
  // The most, or minus the least, of x + y with 2 x + 3 y <= 7.5 and 3 x + 2 y <= 7.5 is 2.
  const std::atomic<bool> interrupted{true};
  Context context = test::for_iterations(1);
  context.stop.interrupt = &interrupted;
  for (const double sign : {1.0, -1.0}) {
    const Sense sense = sign > 0 ? Sense::maximise : Sense::minimise;
    LinearModel model(sense);
    const int first = model.add_row(-unlimited, 7.5);
    const int second = model.add_row(-unlimited, 7.5);
    model.add_integer(sign, unlimited, {{first, 2}, {second, 3}});
    model.add_integer(sign, unlimited, {{first, 3}, {second, 2}});
    EXPECT_GE(sign * LinearSolver(model).solve(Monitor(context, sense)).bound, 2 - 1e-6);

    model.add_integer(sign, unlimited, {});
    const Monitor patient(test::for_iterations(1), sense);
    EXPECT_EQ(sign * LinearSolver(model).solve(patient).bound, unlimited);
  }
}

/// Items of random weight in several knapsacks, which HiGHS does not finish in a few nodes.
LinearModel hard_knapsacks(Sense sense) {
  std::mt19937 random(1);
  LinearModel model(sense);
  for (int row = 0; row < 10; ++row) model.add_at_most(2000);
  for (int item = 0; item < 80; ++item) {
    Terms weights;
    for (int row = 0; row < model.rows(); ++row)
      weights.push_back({row, static_cast<double>(1 + random() % 100)});
    model.add_integer((sense == Sense::maximise ? 1 : -1) * static_cast<double>(50 + random() % 10),
                      1, weights);
  }
  return model;
}

TEST(LinearSolver, CompletesAPartialStartAndThenLetsGoOfIt) {
  const Monitor monitor(test::for_iterations(1), Sense::maximise);
  LinearModel model(Sense::maximise);
  const int row = model.add_at_most(4);
  for (const double worth : {1, 2, 3}) model.add_integer(worth, 1, {{row, 2}});
  LinearSolver solver(model);
  solver.suggest({{0, 1}});
  const LinearResult result = solver.solve(monitor);
  EXPECT_NEAR(result.objective, 5, 1e-6);
  EXPECT_NEAR(result.bound, 5, 1e-6);
}

TEST(LinearSolver, TakesNoBoundFromTheCompletionOfAStart) {
  for (const Sense sense : {Sense::maximise, Sense::minimise}) {
    const Monitor monitor(test::for_iterations(1), sense);
    const LinearModel model = hard_knapsacks(sense);
    LinearSolver solver(model);
    Terms half_empty;
    for (int item = 0; item < 70; ++item) half_empty.push_back({item, 0});
    solver.suggest(half_empty);
    const LinearResult result = solver.solve(monitor, {.nodes = 1});
    EXPECT_GE(std::abs(result.bound),
              std::abs(LinearSolver(model).solve(monitor, {.nodes = 1}).objective));
    EXPECT_GE(std::abs(result.objective), 500);
  }
}

TEST(FirstOrderLp, ConvergesToTheValuesAndPrices) {
  // Maximise 3 x + y with x + y = 4 and 2 x <= 5: x = 2.5, y = 1.5, and the row is worth 1.
  Monitor monitor(test::for_iterations(1), Sense::maximise);
  FirstOrderLp lp;
  std::array<double, 3> point{};
  for (int restart = 0; restart < 10; ++restart) {
    lp.clear();
    lp.add_row(5, point[2], 1);
    lp.add_group(4, 4);
    lp.add_column(3, point[0], 1);
    lp.add_entry(0, 2);
    lp.add_column(1, point[1], 1);
    lp.iterate(30, monitor);
    point = {lp.value(0), lp.value(1), lp.price(0)};
  }
  EXPECT_THAT(point, testing::Pointwise(testing::DoubleNear(1e-4), {2.5, 1.5, 1.0}));
}

}  // namespace
}  // namespace lambdaplan::optim
