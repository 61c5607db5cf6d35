#include "multilayer/rounding.hpp"

#include <algorithm>
#include <cmath>

#include "multilayer/dive.hpp"
#include "multilayer/parts.hpp"
#include "multilayer/split_routing.hpp"

namespace lambdaplan::multilayer {
namespace {

constexpr struct RoundingParameters {
  /// Shares of what is left of the run.
  double construction_share = 0.65;
  double single_dive_share = 0.3;
  double packing_share = 0.6;
  /// Whole flows need far more chains to choose from than the relaxation does.
  kernels::Breadth breadth_for_packing{kernels::Cargo::options - 1, 0.5F};
  /// Of the route graphs. Detours waste fibre, but a hub needs every way out.
  int few_detours = 3;
  int many_detours = 7;
  double first_sweeps = 600;
  /// Futile searches for wavelengths, for a whole plan and for a part.
  int patience = 30;
  int part_patience = 8;
  int most_fills = 3;
  /// Fewer lightpaths without a wavelength than this share are not worth another dive.
  double tolerable_share = 0.002;
  /// The search gives up after two futile rounds of so many parts.
  int most_parts = 1024;
  int most_valuing_rounds = 16;
} rounding_parameters;

/// Offers the lightpaths with the bundles on them. Flows that do not fit there take any room that
/// is left.
Solution offer_loaded(const Layer& layer, const ReducedCosts& costs,
                      const std::vector<OpticalPath>& paths, const std::vector<Bundle>& bundles,
                      Incumbent& best, optim::Monitor& monitor) {
  Editor editor(layer, costs, nullptr, Random(monitor.seed()), monitor);
  editor.design.load(solution_of(paths));
  for (const Bundle& bundle : bundles)
    editor.router.place_along(bundle.demand, bundle.pairs, bundle.count);
  monitor.until_expired([&] {
    editor.route_waiting({.thrift = 1,
                          .reluctance = layer.minimises_cost() ? 1 : unlimited,
                          .opens_last = layer.quota.has_value()});
  });
  best.offer(editor.design);
  return layer.minimises_cost() ? editor.design.solution() : Solution();
}

}  // namespace

void offer_skeleton(const Layer& layer, Incumbent& best, Random& random, optim::Monitor& monitor) {
  const ReducedCosts costs(layer);
  BatchPlacer placer(layer, std::vector<double>(layer.fibres.arcs()),
                     rounding_parameters.many_detours, monitor);
  for (int regions = 1; regions <= layer.nodes(); regions *= 3) {
    Skeleton skeleton(layer, placer, {regions});
    skeleton.pairs.insert(skeleton.pairs.begin(), skeleton.bridges.begin(), skeleton.bridges.end());
    const std::vector<OpticalPath> paths = placer.place({}, skeleton.pairs, {}, 0, 0, random);
    offer_loaded(layer, costs, paths, {}, best, monitor);
    if (paths.size() == skeleton.pairs.size() || monitor.expired()) return;
  }
}

Rounding::Rounding(const Layer& layer, Relaxation& relaxation, const ReducedCosts& costs,
                   bool is_tight, Incumbent& best, Random& random, optim::Monitor& monitor)
    : layer_(layer),
      relaxation_(relaxation),
      costs_(costs),
      is_tight_(is_tight),
      best_(best),
      random_(random),
      monitor_(monitor),
      candidates_(layer.pairs(), true) {}

Solution Rounding::dive_once() {
  const std::vector<OpticalPath> paths =
      complete(paths_of(Design(layer_, nullptr).solution()), candidates_,
               monitor_.after(rounding_parameters.single_dive_share));
  if (routes_by_lp(layer_)) {
    if (std::optional<Solution> routed = route_by_lp(layer_, solution_of(paths), monitor_)) {
      best_.offer(*routed);
      return std::move(*routed);
    }
  }
  return offer_loaded(layer_, costs_, paths, {}, best_, monitor_);
}

void Rounding::construct(const std::vector<OpticalPath>& earlier,
                         const std::optional<PairSet>& whole_pairs) {
  const double until = monitor_.after(rounding_parameters.construction_share);
  const PairSet all(layer_.pairs(), true);
  if (whole_pairs) shape_.emplace();
  candidates_ = whole_pairs.value_or(all);
  placer_.emplace(layer_, relaxation_.arc_prices(),
                  shape_ ? rounding_parameters.many_detours : rounding_parameters.few_detours,
                  monitor_);
  if (is_tight_)
    consider(complete({}, all,
                      shape_ ? monitor_.after(rounding_parameters.construction_share / 2) : until));
  if (shape_ && !try_skeletons(until)) {
    candidates_ = all;
    shape_.reset();
  }
  if (!earlier.empty()) consider(earlier);
  pack_best(rounding_parameters.first_sweeps, monitor_.after(rounding_parameters.packing_share));
}

/// Where nodes convert, only the number of lightpaths on a link counts, and they go one at a time.
std::vector<OpticalPath> Rounding::place(const std::vector<OpticalPath>& laid,
                                         const std::vector<int>& pairs, double until) {
  if (placer_)
    return placer_->place(
        laid, pairs, relaxation_.pairs(),
        laid.empty() ? rounding_parameters.patience : rounding_parameters.part_patience, until,
        random_);
  constexpr int attempts = 8;
  Editor editor(layer_, costs_, nullptr, Random(random_.bits()), monitor_);
  editor.design.load(solution_of(laid));
  std::vector<int> wanted(layer_.pairs());
  for (const OpticalPath& path : laid) ++wanted[layer_.pair_of(path)];
  for (const int pair : pairs) {
    monitor_.keep_time();
    const int source = pair / layer_.nodes();
    const int target = pair % layer_.nodes();
    ++wanted[pair];
    for (int attempt = 0;
         attempt < attempts && editor.design.parallel(source, target) < wanted[pair]; ++attempt)
      editor.open(source, target, 0);
  }
  return paths_of(editor.design.solution());
}

void Rounding::improve(double end) {
  for (int parts = 4, futile = 0; futile < 2 && monitor_.spent() < end && !monitor_.stop_reason();
       parts = std::min(2 * parts, rounding_parameters.most_parts)) {
    monitor_.enter_phase("plans");
    const double until = end - 2 * packing_span_;
    const double before = best_.cost();
    for (int part = 0; part < parts && monitor_.spent() < until && !monitor_.stop_reason();
         ++part) {
      if (shape_ && parts <= 32 && monitor_.spent() < 0.6) {
        try_skeleton(shape_->varied(random_), until);
      } else {
        try_part(until);
      }
    }
    pack_best(rounding_parameters.first_sweeps * std::sqrt(parts / 4),
              std::lerp(monitor_.spent(), end, 0.8));
    const bool has_gained = before - best_.cost() > monitor_.gap_target() * std::abs(before);
    futile = has_gained || parts < rounding_parameters.most_parts ? 0 : futile + 1;
  }
}

/// Follows a change of the relaxation's limits.
void Rounding::settle(int rounds, kernels::Breadth breadth) {
  for (int round = 0; round < rounds; ++round) {
    relaxation_.price(breadth);
    relaxation_.improve();
    if (!monitor_.next_iteration()) return;
  }
}

/// What split flows would earn on the lightpaths. It is rough if they are clearly not the best.
double Rounding::value_of(const std::vector<OpticalPath>& paths) {
  relaxation_.lay(paths, PairSet(layer_.pairs()));
  double bound = unlimited;
  double profit = -unlimited;
  for (int round = 0; round < rounding_parameters.most_valuing_rounds && bound >= value_; ++round) {
    bound = std::min(bound, relaxation_.price());
    const double before = std::exchange(profit, relaxation_.improve());
    const bool has_settled = std::abs(profit - before) < 1e-5 * std::abs(profit) &&
                             bound - profit < 1e-3 * std::abs(profit);
    if (has_settled || !monitor_.next_iteration()) break;
  }
  return std::min(bound, profit);
}

/// Adds lightpaths on open pairs. One that finds no wavelength closes its pair for the next dive.
std::vector<OpticalPath> Rounding::complete(std::vector<OpticalPath> paths, PairSet open,
                                            double until) {
  const auto after = [&](double share) { return std::lerp(monitor_.spent(), until, share); };
  for (int fill = 0; fill < rounding_parameters.most_fills && !monitor_.stop_reason(); ++fill) {
    relaxation_.lay(paths, open);
    settle(fill == 0 && paths.empty() ? 1 : 3);
    const std::vector<int> pairs = dive(layer_, relaxation_, after(0.4), random_, monitor_);
    if (pairs.empty()) break;
    std::vector<int> missing(layer_.pairs());
    for (const int pair : pairs) ++missing[pair];
    for (const OpticalPath& path : paths) ++missing[layer_.pair_of(path)];
    const auto wanted = static_cast<double>(paths.size() + pairs.size());
    paths = place(paths, pairs, after(0.8));
    if (static_cast<double>(paths.size()) >= (1 - rounding_parameters.tolerable_share) * wanted)
      break;
    if (monitor_.spent() > until) break;
    for (const OpticalPath& path : paths) --missing[layer_.pair_of(path)];
    for (int pair = 0; pair < layer_.pairs(); ++pair) open[pair] = open[pair] && missing[pair] <= 0;
  }
  return paths;
}

/// Keeps the lightpaths if they are worth no less than the best, and returns their value.
double Rounding::consider(std::vector<OpticalPath> paths) {
  const double value = value_of(paths);
  if (value >= value_) {
    value_ = value;
    paths_ = std::move(paths);
  }
  return value;
}

/// More regions shorten the lightpaths, but more flows must then ride three. Says whether any
/// skeleton was the best so far.
bool Rounding::try_skeletons(double until) {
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
std::optional<double> Rounding::try_skeleton(const Skeleton::Shape& shape, double until) {
  const Skeleton skeleton(layer_, *placer_, shape);
  std::vector<OpticalPath> paths =
      placer_->place({}, skeleton.pairs, {}, rounding_parameters.patience / 4, until, random_);
  if (10 * paths.size() < 9 * skeleton.pairs.size()) return std::nullopt;
  PairSet open = candidates_;
  for (const int source : skeleton.hubs) {
    for (const int target : skeleton.hubs) open[source * layer_.nodes() + target] = true;
  }
  const double value = consider(complete(std::move(paths), std::move(open), until));
  if (value == value_) shape_ = shape;
  return value;
}

void Rounding::try_part(double until) {
  Part part = choose_part(layer_, paths_, candidates_, random_);
  consider(complete(std::move(part.kept), std::move(part.pairs), until));
}

void Rounding::pack_best(double sweeps, double until) {
  if (monitor_.stop_reason()) return;
  const double began = monitor_.spent();
  relaxation_.lay(paths_, PairSet(layer_.pairs()));
  settle(3);
  settle(2, rounding_parameters.breadth_for_packing);
  offer_loaded(layer_, costs_, paths_, pack(layer_, relaxation_, sweeps, until, random_, monitor_),
               best_, monitor_);
  packing_span_ = std::max(packing_span_, monitor_.spent() - began);
  monitor_.report();
}

}  // namespace lambdaplan::multilayer
