#include "multilayer/engine.hpp"

#include <algorithm>
#include <cmath>

#include "multilayer/dive.hpp"
#include "multilayer/parts.hpp"

namespace lambdaplan::multilayer {
namespace {

/// Shares of what is left of the run.
constexpr double bound_share = 0.3;
constexpr double construction_share = 0.65;
constexpr double packing_share = 0.6;

/// Whole flows need far more chains to choose from than the relaxation does.
constexpr kernels::Breadth breadth_for_packing{kernels::Cargo::options - 1, 0.5F};
/// Detours waste fibre, but a hub needs every way out.
constexpr int few_detours = 3;
constexpr int many_detours = 7;
constexpr double first_sweeps = 600.0;
constexpr int patience = 30;
constexpr int part_patience = 8;
constexpr int most_fills = 3;
/// Fewer lightpaths without a wavelength than this share are not worth another dive.
constexpr double tolerable_share = 0.002;
/// The search gives up after two futile rounds of so many parts.
constexpr int most_parts = 1024;
constexpr int most_valuing_rounds = 16;
/// Among slivers, all links take so many times as long as the direct ones before they gain
/// anything.
constexpr int slowness_of_slivers = 10;

}  // namespace

Engine::Engine(const Layer& layer, const Planes& planes, const Multipliers& start, Finisher finish,
               optim::Monitor& monitor)
    : layer_(layer),
      finish_(std::move(finish)),
      monitor_(monitor),
      random_(monitor.seed()),
      relaxation_(layer, planes, start, monitor),
      candidates_(layer.pairs(), true) {}

void Engine::sketch() {
  Placer placer(layer_, std::vector<double>(layer_.fibres.arcs()), many_detours, monitor_);
  for (int regions = 1; regions <= layer_.nodes() && !monitor_.expired(); regions *= 3) {
    Skeleton skeleton(layer_, placer, {regions});
    skeleton.pairs.insert(skeleton.pairs.begin(), skeleton.bridges.begin(), skeleton.bridges.end());
    const Outline outline{placer.place({}, skeleton.pairs, {}, 0, 0, random_), {}};
    finish_(outline);
    if (outline.paths.size() == skeleton.pairs.size()) return;
  }
}

void Engine::relax() {
  monitor_.enter_phase("bound");
  const double began = monitor_.spent();
  const double until = monitor_.after(bound_share);
  relaxation_.converge({.links_all = false}, 2e-3, monitor_.after(bound_share / 2));
  double balance = 0;
  PairSet wanted(layer_.pairs());
  for (const kernels::PairUse& use : relaxation_.pairs()) {
    wanted[use.pair] = use.lightpaths >= 0.5;
    balance += wanted[use.pair] ? use.lightpaths : -use.lightpaths;
  }
  if (balance < 0) {
    candidates_ = std::move(wanted);
    shape_.emplace();
  }
  is_tight_ = !shape_ || slowness_of_slivers * (monitor_.spent() - began) < until - began;
  if (is_tight_) relaxation_.converge({}, 5e-5, until);
}

void Engine::construct(const std::vector<OpticalPath>& earlier) {
  if (monitor_.stop_reason()) return;
  monitor_.enter_phase("plans");
  const double until = monitor_.after(construction_share);
  placer_.emplace(layer_, relaxation_.arc_prices(), shape_ ? many_detours : few_detours, monitor_);
  const PairSet all(layer_.pairs(), true);
  if (is_tight_)
    consider(complete({}, all, shape_ ? monitor_.after(construction_share / 2) : until));
  if (shape_ && !try_skeletons(until)) {
    candidates_ = all;
    shape_.reset();
  }
  if (!earlier.empty()) consider(earlier);
  pack_best(first_sweeps, monitor_.after(packing_share));
}

void Engine::improve() {
  for (int parts = 4, futile = 0; futile < 2 && !monitor_.stop_reason();
       parts = std::min(2 * parts, most_parts)) {
    monitor_.enter_phase("plans");
    const double until = 1 - 2 * packing_span_;
    const double before = monitor_.objective().value_or(0);
    for (int part = 0; part < parts && monitor_.spent() < until && !monitor_.stop_reason();
         ++part) {
      if (shape_ && parts <= 32 && monitor_.spent() < 0.6) {
        try_skeleton(shape_->varied(random_), until);
      } else {
        try_part(until);
      }
    }
    pack_best(first_sweeps * std::sqrt(parts / 4), monitor_.after(0.8));
    const bool has_gained = *monitor_.objective() - before > monitor_.gap_target() * before;
    futile = has_gained || parts < most_parts ? 0 : futile + 1;
  }
}

/// Follows a change of the relaxation's limits.
void Engine::settle(int rounds, kernels::Breadth breadth) {
  for (int round = 0; round < rounds; ++round) {
    relaxation_.price(breadth);
    relaxation_.improve();
    if (!monitor_.next_iteration()) return;
  }
}

/// What split flows would earn on the lightpaths. It is rough if they are clearly not the best.
double Engine::value_of(const std::vector<OpticalPath>& paths) {
  relaxation_.lay(paths, PairSet(layer_.pairs()));
  double bound = unlimited;
  double profit = -unlimited;
  for (int round = 0; round < most_valuing_rounds && bound >= value_; ++round) {
    bound = std::min(bound, relaxation_.price());
    const double before = std::exchange(profit, relaxation_.improve());
    const bool has_settled =
        std::abs(profit - before) < 1e-5 * profit && bound - profit < 1e-3 * profit;
    if (has_settled || !monitor_.next_iteration()) break;
  }
  return std::min(bound, profit);
}

/// Adds lightpaths on open pairs. One that finds no wavelength closes its pair for the next dive.
std::vector<OpticalPath> Engine::complete(std::vector<OpticalPath> paths, PairSet open,
                                          double until) {
  const auto after = [&](double share) { return std::lerp(monitor_.spent(), until, share); };
  for (int fill = 0; fill < most_fills && !monitor_.stop_reason(); ++fill) {
    relaxation_.lay(paths, open);
    settle(paths.empty() ? 1 : 3);
    const std::vector<int> pairs = dive(layer_, relaxation_, after(0.4), random_, monitor_);
    if (pairs.empty()) break;
    std::vector<int> missing(layer_.pairs());
    for (const int pair : pairs) ++missing[pair];
    for (const OpticalPath& path : paths) ++missing[layer_.pair_of(path)];
    const auto wanted = static_cast<double>(paths.size() + pairs.size());
    paths = placer_->place(paths, pairs, relaxation_.pairs(),
                           paths.empty() ? patience : part_patience, after(0.8), random_);
    if (static_cast<double>(paths.size()) >= (1 - tolerable_share) * wanted) break;
    if (monitor_.spent() > until) break;
    for (const OpticalPath& path : paths) --missing[layer_.pair_of(path)];
    for (int pair = 0; pair < layer_.pairs(); ++pair) open[pair] = open[pair] && missing[pair] == 0;
  }
  return paths;
}

/// Keeps the lightpaths if they are worth no less than the best, and returns their value.
double Engine::consider(std::vector<OpticalPath> paths) {
  const double value = value_of(paths);
  if (value >= value_) {
    value_ = value;
    paths_ = std::move(paths);
  }
  return value;
}

/// More regions shorten the lightpaths, but more flows must then ride three. Says whether any
/// skeleton was the best so far.
bool Engine::try_skeletons(double until) {
  bool has_won = false;
  double last = -unlimited;
  for (int regions = 1; regions <= layer_.nodes(); regions *= 2) {
    const std::optional<double> value = try_skeleton({regions}, until);
    has_won |= value == value_;
    if (value && (*value <= std::exchange(last, *value) || monitor_.spent() > until)) break;
  }
  return has_won;
}

/// Returns its value, unless the fibres around its hubs are far too few.
std::optional<double> Engine::try_skeleton(const Skeleton::Shape& shape, double until) {
  const Skeleton skeleton(layer_, *placer_, shape);
  std::vector<OpticalPath> paths =
      placer_->place({}, skeleton.pairs, {}, patience / 4, until, random_);
  if (10 * paths.size() < 9 * skeleton.pairs.size()) return std::nullopt;
  PairSet open = candidates_;
  for (const int source : skeleton.hubs) {
    for (const int target : skeleton.hubs) open[source * layer_.nodes() + target] = true;
  }
  const double value = consider(complete(std::move(paths), std::move(open), until));
  if (value == value_) shape_ = shape;
  return value;
}

void Engine::try_part(double until) {
  Part part = choose_part(layer_, paths_, candidates_, random_);
  consider(complete(std::move(part.kept), std::move(part.pairs), until));
}

void Engine::pack_best(double sweeps, double until) {
  if (monitor_.stop_reason()) return;
  const double began = monitor_.spent();
  relaxation_.lay(paths_, PairSet(layer_.pairs()));
  settle(3);
  settle(2, breadth_for_packing);
  finish_({paths_, pack(layer_, relaxation_, sweeps, until, random_, monitor_)});
  packing_span_ = std::max(packing_span_, monitor_.spent() - began);
  monitor_.report();
}

}  // namespace lambdaplan::multilayer
