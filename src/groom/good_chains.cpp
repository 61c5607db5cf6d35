#include "groom/good_chains.hpp"

#include <algorithm>

#include "network/distances.hpp"

namespace lambdaplan::groom {
namespace {

constexpr std::size_t most_chains = 8;
/// How much dearer than the best a chain may be, as a share of the revenue.
constexpr double most_regret = 0.25;
/// Ends the enumeration where prices are so flat that nothing cuts it off.
constexpr int most_steps = 200;

/// Keeps chains short where nothing else costs anything.
double charge_per_hop(const Commodity& commodity) {
  return commodity.grooming_cost + 0.01 * commodity.revenue;
}

}  // namespace

GoodChains::GoodChains(const Data& data, const Design& design, const Matrix<double>& prices)
    : data_(data),
      design_(design),
      prices_(prices),
      least_hop_charge_(charge_per_hop(std::ranges::min(data.commodities, {}, charge_per_hop))) {
  kernels::Digraph transit{data.nodes(), {}, {}};
  std::vector<double> weights;
  for (int source = 0; source < data.nodes(); ++source) {
    if (!data.sites[source].grooms) continue;
    for_each_member(design.joined().from.row(source), [&](int target) {
      transit.add_arc(source, target);
      weights.push_back(prices(source, target) + least_hop_charge_);
    });
  }
  onward_ = all_distances(transit, weights);
}

std::vector<Chain> GoodChains::of(const Commodity& commodity) {
  found_.clear();
  cutoff_ = (1 + most_regret) * commodity.revenue;
  steps_left_ = most_steps;
  extend(commodity, commodity.source, 0);
  std::erase_if(found_, [&](const auto& entry) { return entry.first > cutoff_; });
  found_.emplace_back(commodity.revenue, Chain());
  std::ranges::stable_sort(found_, {}, [](const auto& entry) { return entry.first; });
  std::vector<Chain> chains;
  chains.reserve(found_.size());
  for (const auto& [charge, chain] : found_) chains.push_back(chain);
  return chains;
}

/// Depth first, and along the most promising lightpath first.
void GoodChains::extend(const Commodity& commodity, int at, double charge) {
  if (at == commodity.target) return keep(commodity, charge);
  if (steps_left_-- <= 0 || commodity.margin(chain_.size() + 1) <= 0) return;
  boost::container::small_vector<std::pair<double, int>, 16> next;
  for_each_member(design_.joined().from.row(at), [&](int stop) {
    const double at_least =
        charge + prices_(at, stop) + charge_per_hop(commodity) + onward_(stop, commodity.target);
    const auto leaves_stop = [&](int pair) { return pair / data_.nodes() == stop; };
    if (at_least < cutoff_ && std::ranges::none_of(chain_, leaves_stop)) {
      next.emplace_back(at_least, stop);
    }
  });
  std::ranges::sort(next);
  for (const auto& [at_least, stop] : next) {
    if (at_least >= cutoff_) break;
    chain_.push_back(at * data_.nodes() + stop);
    extend(commodity, stop, charge + prices_(at, stop) + charge_per_hop(commodity));
    chain_.pop_back();
  }
}

void GoodChains::keep(const Commodity& commodity, double charge) {
  const auto by_charge = [](const auto& entry) { return entry.first; };
  found_.emplace(std::ranges::upper_bound(found_, charge, {}, by_charge), charge, chain_);
  if (found_.size() > most_chains) found_.pop_back();
  if (found_.size() == most_chains) cutoff_ = std::min(cutoff_, found_.back().first);
  cutoff_ = std::min(cutoff_, charge + most_regret * commodity.revenue);
}

}  // namespace lambdaplan::groom
