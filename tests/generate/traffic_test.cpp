#include "lambdaplan/generate.hpp"
#include "schema/demands.hpp"

#include <gmock/gmock.h>

#include <set>

namespace lambdaplan {
namespace {

Instance line_of(int nodes) {
  Instance instance;
  for (int node = 0; node < nodes; ++node) {
    instance.nodes.push_back({std::to_string(node), {}});
    if (node > 0) instance.links.push_back({std::to_string(node), node - 1, node, {}});
  }
  return instance;
}

TEST(Traffic, CutsLargestFirstAndRoundsTheRemainderUp) {
  Instance instance = line_of(2);
  instance.demands = {{"A", 0, 1, {{"value", 28.5}, {"count", 2}}}, {"A/3", 0, 1, {{"value", 24}}}};
  Notes notes;
  cut_into_flows(instance, {1, 12, 3}, notes);
  EXPECT_EQ(instance.demands, (std::vector<Demand>{{"A/12", 0, 1, {{"value", 12}, {"count", 4}}},
                                                   {"A/3+", 0, 1, {{"value", 3}, {"count", 2}}},
                                                   {"A/1", 0, 1, {{"value", 1}, {"count", 4}}},
                                                   {"A/3", 0, 1, {{"value", 12}, {"count", 2}}}}));
}

TEST(Traffic, AddsNoFlowForRoundingNoise) {
  Instance instance = line_of(2);
  instance.demands = {{"A", 0, 1, {{"value", 0.1 + 0.2}}}};
  Notes notes;
  cut_into_flows(instance, {0.1}, notes);
  EXPECT_EQ(*instance.demands[0].fields.get<double>("count"), 3);
}

TEST(Traffic, JoinsOnlyConnectedPairs) {
  Instance instance = line_of(5);
  instance.links.erase(instance.links.begin() + 1);
  Notes notes;
  generate_traffic(instance, "uniform", 1, notes);
  EXPECT_EQ(instance.demands.size(), 2 * 1 + 3 * 2);
  for (const Demand& demand : instance.demands) EXPECT_EQ(demand.source < 2, demand.target < 2);
}

TEST(Traffic, SamplesDistinctPairsOfALargeNetwork) {
  Instance instance = line_of(300);
  Notes notes;
  generate_traffic(instance, "gravity", 1, notes);
  std::set<std::pair<int, int>> pairs;
  double total = 0;
  for (const Demand& demand : instance.demands) {
    if (demand.source != demand.target) pairs.emplace(demand.source, demand.target);
    total += *demand.fields.get<double>("value");
  }
  EXPECT_EQ(pairs.size(), 20'000);
  EXPECT_NEAR(total / 20'000, 10, 0.01);
  EXPECT_THAT(notes.remarks, testing::Contains(testing::HasSubstr("a sample of 20000")));
}

}  // namespace
}  // namespace lambdaplan
