#include <set>
#include <span>

#include "tests/kernels/reference_assignment.hpp"
#include "tests/support/backends.hpp"

namespace lambdaplan::test {
namespace {

struct Assigned {
  kernels::Assignment::Loss loss;
  kernels::PathTable paths;
};

Assigned assigned(const kernels::Backend& backend, const kernels::Requests& requests, int rounds) {
  const auto kernel = backend.assignment({2, {}});
  kernel->load(requests, all_waiting(requests));
  const kernels::Assignment::Loss loss = kernel->search(rounds, 1);
  return {loss, kernel->paths()};
}

bool crosses(std::span<const kernels::RouteArc> route_graph, std::span<const int> arcs) {
  int stop = 0;
  for (const int arc : arcs) {
    const auto step = std::ranges::find(route_graph, arc, &kernels::RouteArc::arc);
    if (step == route_graph.end() || step->from != stop) return false;
    stop = step->to;
  }
  return stop == route_graph.back().to;
}

/// Also checks the paths.
kernels::Assignment::Loss loss_of(const kernels::Requests& requests,
                                  const kernels::PathTable& paths) {
  kernels::Assignment::Loss loss{};
  std::set<int> taken;
  for (std::size_t index = 0; index < paths.places.size(); ++index) {
    const auto [wavelength, hops] = paths.places[index];
    const kernels::Requests::Lightpath& request = requests.lightpaths[index];
    if (hops == 0) {
      loss = {loss.waiting + 1, loss.total + request.worth + request.length};
      continue;
    }
    const auto arcs = std::span(paths.arcs).subspan(index * paths.stride, hops);
    EXPECT_TRUE(
        crosses(std::span(requests.steps).subspan(request.first_step, request.steps), arcs));
    for (const int arc : arcs) {
      const int channel = arc * requests.wavelengths + wavelength;
      EXPECT_TRUE(requests.usable[channel] != 0 && taken.insert(channel).second);
      loss.total += requests.cost[arc];
    }
  }
  return loss;
}

class AssignmentKernel : public OnEachBackend {};

TEST_P(AssignmentKernel, GivesOneLightpathItsCheapestPath) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 60; ++trial) {
    const kernels::Requests requests = random_requests(5, 1 + 2 * trial, 1, 0.6, random);
    const float least = ReferenceAssignment(requests).least_blocked(0).weight;
    const kernels::Assignment::Loss loss = loss_of(requests, assigned(*backend, requests, 1).paths);
    EXPECT_EQ(loss.waiting, std::isinf(least) ? 1 : 0);
    EXPECT_TRUE(loss.waiting == 1 || loss.total == least);
  }
}

TEST_P(AssignmentKernel, LaysAsManyAsASerialSearchWithoutAClash) {
  std::mt19937 random(2);
  for (const auto& [wavelengths, lightpaths] : {std::pair(1, 20), {6, 75}, {150, 40}}) {
    const kernels::Requests requests = random_requests(5, wavelengths, lightpaths, 0.1, random);
    const int rounds = wavelengths < 10 ? 200 : 10;
    const auto [loss, paths] = assigned(*backend, requests, rounds);
    EXPECT_EQ(loss.waiting, loss_of(requests, paths).waiting);
    EXPECT_NEAR(loss.total, loss_of(requests, paths).total, 1e-3);
    EXPECT_LE(loss.waiting, ReferenceAssignment(requests).search(4 * rounds));
    EXPECT_EQ(paths.arcs, assigned(*kernels::cpu_backend(), requests, rounds).paths.arcs);
  }
}

INSTANTIATE_ON_EACH_BACKEND(AssignmentKernel);

}  // namespace
}  // namespace lambdaplan::test
