#include "linked/dive.hpp"

#include <algorithm>
#include <utility>

#include "linked/pricer.hpp"
#include "schema/setting.hpp"

namespace lambdaplan::linked {
namespace {

/// A pair that the relaxation wants less than this is left dark.
constexpr double least_wanted = 0.15;
constexpr double first_share = 0.1;
constexpr int steps_per_pricing = 60;

struct Unlit {
  double wanted;
  int pair;
};

/// Each lightpath that the relaxation wants and the dive has not lit, most wanted first. A little
/// noise makes every dive another one.
std::vector<Unlit> unlit_lightpaths(const Master& master, Random& random) {
  std::vector<Unlit> unlit;
  for (int pair = 0; pair < std::ssize(master.pairs); ++pair) {
    const Master::PairBlock& block = master.pairs[pair];
    for (int lit = block.least; lit < block.most && block.lightpaths - lit > least_wanted; ++lit) {
      unlit.push_back({block.lightpaths - lit + random.uniform(0, 0.02), pair});
    }
  }
  std::ranges::stable_sort(unlit, std::greater(), &Unlit::wanted);
  return unlit;
}

/// Lights the most wanted, until they have been rounded up by `share` of all that is fractional.
/// Says whether to go on: not once the relaxation mostly asks for what the spectrum cannot hold.
bool light_batch(Master& master, const Lighter& light, Random& random, double share,
                 const optim::Monitor& monitor) {
  const std::vector<Unlit> unlit = unlit_lightpaths(master, random);
  double allowance = 0;
  for (const Unlit& each : unlit) {
    allowance += share * std::max(0.0, std::min(each.wanted, 1 - each.wanted));
  }
  int lit = 0;
  int failed = 0;
  for (const Unlit& each : unlit) {
    if (allowance < 0 || monitor.expired()) break;
    Master::PairBlock& block = master.pairs[each.pair];
    const int source = each.pair / master.layer.nodes();
    const int target = each.pair % master.layer.nodes();
    if (block.least == block.most) continue;
    if (light(source, target, block.least)) {
      ++block.least;
      ++lit;
    } else {
      block.most = block.least;
      ++failed;
    }
    allowance -= std::max(0.0, 1 - each.wanted);
  }
  return !unlit.empty() && failed <= 8 * lit + 3;
}

}  // namespace

void dive(Master& master, const Lighter& light, Random& random, int final_rounds, double until,
          optim::Monitor& monitor) {
  Pricer pricer(master, monitor);
  const auto reprice = [&](int rounds, double latest) {
    for (int round = 0;
         round < rounds && (round == 0 || monitor.spent() < latest) && monitor.next_iteration();
         ++round) {
      if (pricer.price() == unlimited) return;
      master.improve(steps_per_pricing, monitor);
    }
  };
  double share = first_share;
  double last = monitor.spent();
  while (light_batch(master, light, random, share, monitor) && share < 1 &&
         !monitor.stop_reason()) {
    reprice(2, until);
    // The batches grow if the time would not last.
    const double now = monitor.spent();
    const double batches_left = (until - now) / (now - std::exchange(last, now) + 1e-9);
    share = std::max(first_share, 3 / std::max(batches_left, 1.0));
  }
  for (Master::PairBlock& block : master.pairs) block.most = block.least;
  reprice(final_rounds, (3 * until + 1) / 4);
}

}  // namespace lambdaplan::linked
