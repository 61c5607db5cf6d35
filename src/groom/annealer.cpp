#include "groom/annealer.hpp"

#include <algorithm>

namespace lambdaplan::groom {
namespace {

/// Generous, because room that would otherwise stay empty is worth less than its charge.
constexpr double tolerance = 2.5;
/// Lightpaths that one move may push aside.
constexpr int most_moved_aside = 6;

}  // namespace

Annealer::Annealer(const Data& data, const Guide& guide, const Prospects& prospects,
                   const Design& start, Random random)
    : editor_(data, guide, start, random), prospects_(prospects) {
  editor_.router.set_tolerance(tolerance);
}

void Annealer::run(int moves, double temperature) {
  Design& design = editor_.design;
  design.forget();
  transactions_.clear();
  for (int move = 0; move < moves; ++move) {
    const std::size_t mark = design.mark();
    const double before = design.profit();
    bool accepted = propose();
    if (accepted) {
      editor_.router.settle();
      accepted = design.profit() >= before - temperature * editor_.random.exponential();
    }
    if (accepted) {
      transactions_.push_back(design.mark());
    } else {
      editor_.router.clear();
      design.roll_back(mark);
    }
  }
}

bool Annealer::propose() {
  const int percent = editor_.random.below(100);
  if (percent < 20 || editor_.design.lit().empty()) return open_somewhere();
  if (percent < 22) return close_somewhere();
  if (percent < 24) return retrack();
  if (percent < 45) return eject_somewhere();
  return editor_.router.force(editor_.random.below(editor_.data.flows.size()));
}

/// Mostly where the relaxation has more lightpaths than the design; otherwise where some flow goes.
std::pair<int, int> Annealer::pick_pair() {
  Random& random = editor_.random;
  if (prospects_.pairs.empty() || random.chance(0.1)) {
    const Commodity commodity = random.pick(editor_.data.commodities);
    const auto any_node = [&] { return random.below(editor_.data.nodes()); };
    if (random.chance(0.7)) return {commodity.source, commodity.target};
    return random.chance(0.5) ? std::pair(commodity.source, any_node())
                              : std::pair(any_node(), commodity.target);
  }
  return prospects_.draw(
      random, [&](int source, int target) { return editor_.design.parallel(source, target); });
}

/// The weakest of a few: one that the relaxation does not want, or that runs empty.
int Annealer::pick_weak(const std::vector<int>& lightpaths) {
  const Design& design = editor_.design;
  const auto strength = [&](int id) {
    const Design::Light& light = design.lightpath(id);
    const double wanted = prospects_.lightpaths(light.source, light.target) -
                          design.parallel(light.source, light.target);
    return std::min(wanted, 0.0) + light.load / editor_.data.capacity;
  };
  int weakest = editor_.random.pick(lightpaths);
  for (int rivals = editor_.random.below(6); rivals > 0; --rivals) {
    const int rival = editor_.random.pick(lightpaths);
    if (strength(rival) < strength(weakest)) weakest = rival;
  }
  return weakest;
}

bool Annealer::open_somewhere() {
  const auto [source, target] = pick_pair();
  Design& design = editor_.design;
  if (design.parallel(source, target) >= editor_.data.most_parallel(source, target)) return false;
  int idle_receiver = Design::none;
  int idle_transmitter = Design::none;
  const auto swaps_anyway = [&](const std::vector<int>& others) {
    return !others.empty() && editor_.random.chance(0.25);
  };
  if (!design.has_transmitter(source) || swaps_anyway(design.leaving(source))) {
    const int victim = pick_weak(design.leaving(source));
    idle_receiver = design.lightpath(victim).target;
    editor_.close(victim);
  }
  if (!design.has_receiver(target) || swaps_anyway(design.entering(target))) {
    const int victim = pick_weak(design.entering(target));
    idle_transmitter = design.lightpath(victim).source;
    editor_.close(victim);
  }
  if (idle_receiver == target || !open_displacing(source, target)) return false;
  // The two ports left idle may as well be joined.
  if (idle_transmitter != Design::none && idle_receiver != Design::none &&
      design.can_light(idle_transmitter, idle_receiver) &&
      editor_.random.chance(0.1 + 3 * (prospects_.lightpaths(idle_transmitter, idle_receiver) -
                                       design.parallel(idle_transmitter, idle_receiver)))) {
    open_displacing(idle_transmitter, idle_receiver);
  }
  return true;
}

/// Moves other lightpaths to make way, or failing that closes one.
bool Annealer::open_displacing(int source, int target) {
  const int lightpath = editor_.open(source, target, editor_.random.below(most_moved_aside), 1);
  if (lightpath == Design::none) return false;
  editor_.router.attract(lightpath);
  return true;
}

bool Annealer::close_somewhere() {
  editor_.close(pick_weak(editor_.design.lit()));
  return true;
}

bool Annealer::retrack() {
  return editor_.retrack(editor_.random.pick(editor_.design.lit()),
                         editor_.random.below(most_moved_aside));
}

/// Takes a few flows off one lightpath, mostly those that ride others too.
bool Annealer::eject_somewhere() {
  const Design& design = editor_.design;
  const std::size_t mark = design.mark();
  const std::vector<int>& riders = design.lightpath(editor_.random.pick(design.lit())).riders;
  for (int draws = 1 + editor_.random.below(4); draws > 0 && !riders.empty(); --draws) {
    const int bundle = editor_.random.pick(riders);
    if (design.bundle(bundle).chain.size() > 1 || editor_.random.chance(0.1)) {
      editor_.router.eject(bundle, 1 + editor_.random.below(design.bundle(bundle).count));
    }
  }
  return design.mark() > mark;
}

}  // namespace lambdaplan::groom
