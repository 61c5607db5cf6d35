#include <random>
#include <set>

#include "lambdaplan/rwa.hpp"
#include "lambdaplan/verify.hpp"
#include "tests/support/backends.hpp"
#include "tests/support/contexts.hpp"
#include "tests/support/files.hpp"
#include "tests/support/properties.hpp"

namespace lambdaplan::test {
namespace {

using testing::Contains;
using testing::HasSubstr;

Instance ring(int nodes) {
  Instance instance;
  for (int node = 0; node < nodes; ++node) {
    instance.nodes.push_back({std::to_string(node), {}});
    instance.links.push_back(
        {"L" + std::to_string(node), node, (node + 1) % nodes, {{"length_km", 1}}});
  }
  return instance;
}

void request(Instance& instance, int source, int target, double lightpaths = 1) {
  instance.demands.push_back(
      {"D" + std::to_string(instance.demands.size()), source, target, {{"value", lightpaths}}});
}

Instance all_pairs_ring(int nodes) {
  Instance instance = ring(nodes);
  for (int pair = 0; pair < nodes * nodes; ++pair) {
    if (pair / nodes != pair % nodes) request(instance, pair / nodes, pair % nodes);
  }
  return instance;
}

Outcome checked_outcome(const Instance& instance, const Context& context,
                        rwa::Method method = rwa::Method::automatic) {
  Notes notes;
  const rwa::Problem problem(instance, notes);
  const rwa::Plan plan = solve(problem, {method}, context);
  if (plan.outcome.has_plan()) {
    EXPECT_THAT(verify(save(problem, plan)), testing::IsEmpty());
  }
  return plan.outcome;
}

/// Whether the demands from `next` on fit, by trying every path and wavelength.
struct Backtracking {
  const Instance& instance;
  int wavelengths;
  std::multiset<std::array<int, 3>> used = {};

  bool fits(std::size_t next) {
    if (next == instance.demands.size()) return true;
    for (int wavelength = 0; wavelength < wavelengths; ++wavelength) {
      if (walk(next, wavelength, instance.demands[next].source, 0)) return true;
    }
    return false;
  }

  bool walk(std::size_t demand, int wavelength, int at, unsigned visited) {
    const auto* const reach = instance.settings.at("rwa").get<double>("reach_km");
    if ((visited >> at & 1U) != 0 || (reach != nullptr && std::popcount(visited) > *reach)) {
      return false;
    }
    if (at == instance.demands[demand].target) return fits(demand + 1);
    for (int index = 0; index < std::ssize(instance.links); ++index) {
      const Link& link = instance.links[index];
      const std::size_t fibres = link.fields.contains("fibers") ? 2 : 1;
      if ((link.source != at && link.target != at) ||
          used.count({index, at, wavelength}) == fibres ||
          (link.fields.contains("occupied") && wavelength == 0) ||
          (link.fields.contains("wavelengths") && wavelength > 1)) {
        continue;
      }
      const auto channel = used.insert({index, at, wavelength});
      const bool found =
          walk(demand, wavelength, link.source + link.target - at, visited | 1U << at);
      used.erase(channel);
      if (found) return true;
    }
    return false;
  }
};

TEST(Rwa, MatchesBacktracking) {
  EXPECT_TRUE(holds_for_seeds(200, [](std::uint32_t seed) {
    std::mt19937 random(seed);
    const auto below = [&](int count) { return static_cast<int>(random() % count); };
    Instance instance = ring(5);
    instance.links[4].target = below(3);
    for (Link& link : instance.links) {
      if (below(6) == 0) link.fields.set("fibers", 2);
      if (below(6) == 0) link.fields.set("occupied", List{0});
      if (below(8) == 0) link.fields.set("wavelengths", 2);
    }
    instance.settings["rwa"] = below(3) == 0 ? Fields{{"reach_km", 3}} : Fields{};
    for (int count = 0; count < 6; ++count) {
      const int source = below(3);
      request(instance, source, (source + 1 + below(4)) % 5);
    }
    int optimum = 1;
    while (optimum <= 7 && !Backtracking{instance, optimum}.fits(0)) ++optimum;

    const Outcome outcome = checked_outcome(instance, for_iterations(420));
    if (optimum > 7) {
      RC_ASSERT(!outcome.has_plan());
      return;
    }
    RC_LOG() << to_json(instance);
    RC_ASSERT(outcome.has_plan());
    RC_ASSERT(outcome.bound <= optimum);
    RC_ASSERT(outcome.objective == optimum);
  }));
}

class RwaOnBackend : public OnEachBackend {};

TEST_P(RwaOnBackend, ProvesTheClosedFormForAllPairsOnARing) {
  const Outcome outcome = checked_outcome(all_pairs_ring(9), for_iterations(500, backend));
  EXPECT_EQ(outcome.objective, (9 * 9 - 1) / 8);
  EXPECT_EQ(outcome.status, Status::optimal);
}

INSTANTIATE_ON_EACH_BACKEND(RwaOnBackend);

TEST(Rwa, LeavesAGapWhereContinuityCostsAWavelength) {
  Instance instance = ring(3);
  instance.directed = true;
  for (int node = 0; node < 3; ++node) request(instance, node, (node + 2) % 3);
  for (const rwa::Method method : {rwa::Method::automatic, rwa::Method::best_fit}) {
    const Outcome outcome = checked_outcome(instance, for_iterations(20), method);
    EXPECT_EQ(outcome.bound, 2);
    EXPECT_EQ(outcome.objective, 3);
  }
}

TEST(Rwa, ProvesThatTooFewWavelengthsAreInfeasible) {
  Instance instance = ring(4);
  request(instance, 0, 2, 7);
  instance.settings["rwa"] = {{"wavelengths", 3}};
  const Outcome outcome = checked_outcome(instance, for_iterations(100));
  EXPECT_EQ(outcome.status, Status::infeasible);
  EXPECT_THAT(outcome.reason, HasSubstr("\"L0\""));
}

TEST(Rwa, TellsALimitOfTheInstanceFromOneOfTheProgram) {
  Instance instance = ring(3);
  instance.links.pop_back();
  instance.links[0].fields.set("wavelengths", 2);
  request(instance, 1, 2, 3000);
  request(instance, 2, 1, 3000);
  request(instance, 0, 1, 3);
  EXPECT_EQ(checked_outcome(instance, for_iterations(1000)).status, Status::infeasible);
  instance.demands[2] = {"D2", 1, 2, {{"value", 3000}}};
  EXPECT_THAT(refusal([&] { checked_outcome(instance, for_iterations(1000)); }),
              HasSubstr("limit of 4096"));
}

TEST(Rwa, RefusesDemandsThatAreNoLightpaths) {
  Instance instance = ring(3);
  request(instance, 0, 1, 1.5);
  EXPECT_THAT(refusal([&] { checked_outcome(instance, {}); }), HasSubstr("must be whole"));
  instance.demands[0] = {"D0", 1, 1, {{"value", 1}}};
  EXPECT_THAT(refusal([&] { checked_outcome(instance, {}); }),
              HasSubstr("cannot end where it starts"));
}

TEST(VerifyRwa, NamesAMissingLightpathAClashAndAWrongCount) {
  const std::string valid = R"({"model": "rwa", "status": "feasible", "objective": 3,
   "instance": {"nodes": [{"id": "A"}, {"id": "B"}], "links": [{"id": "L", "source": "A", "target": "B"}],
                "demands": [{"source": "A", "target": "B", "value": 2}], "rwa": {}},
   "lightpaths": [{"source": "A", "target": "B", "links": ["L"], "wavelength": 0},
                  {"source": "A", "target": "B", "links": ["L"], "wavelength": 2}]})";
  const auto after = [&](std::string_view from, std::string_view to) {
    return verify(parse_plan(replaced(valid, from, to)));
  };
  EXPECT_THAT(verify(parse_plan(valid)), testing::IsEmpty());
  EXPECT_THAT(after("\"value\": 2", "\"value\": 3"),
              Contains(HasSubstr("ask for 3 lightpaths, but the plan has 2")));
  EXPECT_THAT(after("\"wavelength\": 0", "\"wavelength\": 2"), Contains(HasSubstr("clash")));
  EXPECT_THAT(after("\"objective\": 3", "\"objective\": 2"),
              Contains(HasSubstr("decisions give 3")));
  EXPECT_THAT(after("{}", R"({"wavelengths": 2})"), Contains(HasSubstr("has only 2")));
}

TEST(Rwa, ProvesPublishedCounts) {
  REQUIRE_EXTERNAL_DATA();
  for (const auto& [net, requests, count] :
       {std::tuple("NSF", "NSF.12", 38), {"ATT", "ATT", 20}, {"Finland", "Finland", 46}}) {
    Notes notes;
    Instance instance = read_instance(*external_file("data/rwa/W/") + net + ".net", notes);
    read_demands(*external_file("data/rwa/W/") + requests + ".trf", instance, notes);
    const Outcome outcome = checked_outcome(instance, for_iterations(20'000));
    EXPECT_EQ(outcome.objective, count);
    EXPECT_EQ(outcome.bound, count);
  }
}

}  // namespace
}  // namespace lambdaplan::test
