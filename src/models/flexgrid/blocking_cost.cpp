// The cost of blocking must be above that of carrying, but not by far: what is blocked would then
// be all that the gap measures.
#include <algorithm>
#include <map>

#include "base/ids.hpp"
#include "base/text.hpp"
#include "graph/distances.hpp"
#include "models/choices.hpp"
#include "models/flexgrid/choices.hpp"
#include "optical/equipment.hpp"
#include "schema/models/flexgrid.hpp"

namespace lambdaplan::flexgrid {
namespace {

/// A route may be this much longer than the shortest, or its regenerators this much closer.
constexpr double detour_allowance = 2;
/// For two routes, of which the second is longer.
constexpr double protection_allowance = 3;

/// What a demand costs at most, in the mode that reaches furthest.
class CarryingCosts {
 public:
  explicit CarryingCosts(const Instance& instance)
      : instance_(instance), section_(key::flexgrid.section(instance)), nodes_(instance.nodes) {
    for (const Value& value : *section_.get<List>(key::modes.name)) {
      Candidate& mode = modes_.emplace_back(Candidate{value.get<Fields>()});
      for (const Link& link : instance.links) mode.strain += share_of_reach(*mode.fields, link);
    }
    std::ranges::stable_sort(modes_, {}, &Candidate::strain);
  }

  /// 0 if it cannot be carried.
  double of(const Demand& demand) {
    const std::vector<std::string> allowed = key::allowed_modes.texts(demand.fields);
    const auto mode = std::ranges::find_if(modes_, [&](const Candidate& candidate) {
      return allowed.empty() ||
             std::ranges::count(allowed, key::mode::id.text(*candidate.fields)) > 0;
    });
    if (mode == modes_.end()) return 0;
    if (!mode->distances) mode->distances = distances_in(*mode->fields);
    double each = 2 * key::mode::cost.number(*mode->fields);
    int from = demand.source;
    for (const std::string& stop : key::via.texts(demand.fields)) {
      const int to = nodes_.find(stop).value_or(from);
      each += (*mode->distances)(std::exchange(from, to), to);
    }
    each += (*mode->distances)(from, demand.target);
    if (key::protection.choice(demand.fields, section_) != 0) each *= protection_allowance;
    const double lightpaths =
        std::ceil(key::value.number(demand.fields) / key::mode::rate.number(*mode->fields));
    return std::isfinite(each) ? lightpaths * each : 0;
  }

 private:
  struct Candidate {
    const Fields* fields;
    double strain = 0;
    std::optional<Matrix<double>> distances = {};
  };

  /// By length or by noise, whichever is more.
  [[nodiscard]] double share_of_reach(const Fields& mode, const Link& link) const {
    const auto* const km = link.fields.get<double>(key::length_km.name);
    const double by_length = km != nullptr && *km > 0 ? *km / key::reach_km.number(mode) : 0;
    if (!mode.contains(key::mode::snr_db.name)) return by_length;
    const double budget =
        optical::from_db(-key::mode::snr_db.number(mode) - key::margin_db.number(section_)) -
        optical::from_db(-key::terminal_snr_db.number(mode, section_));
    const auto* const by_mode = link.fields.get<Fields>(key::link_snr_db.name);
    const double snr_db = by_mode != nullptr ? *by_mode->get<double>(key::mode::id.text(mode))
                                             : key::link_snr_db.number(link.fields);
    return budget > 0 ? std::max(by_length, optical::from_db(-snr_db) / budget) : unlimited;
  }

  /// What a lightpath pays for the links and regenerators between two nodes.
  [[nodiscard]] Matrix<double> distances_in(const Fields& mode) const {
    std::vector<double> weights;
    for (const Link& link : instance_.links) {
      const double share = share_of_reach(mode, link);
      const double cost =
          2 * key::mode::cost.number(mode) * share +
          key::lightpath_link_cost.number(link.fields, section_) +
          key::slot_cost.number(link.fields, section_) * key::mode::slots.number(mode);
      weights.insert(weights.end(), instance_.directed ? 1 : 2,
                     share > 1 ? unlimited : detour_allowance * cost);
    }
    return all_distances(link_graph(instance_), weights);
  }

  const Instance& instance_;
  const Fields& section_;
  IdIndex nodes_;
  std::vector<Candidate> modes_;
};

/// Round, and strictly above.
double price_above(double price) {
  return price > 0 ? std::min(round_up(1.01 * price), limits::magnitude) : 1;
}

}  // namespace

void choose_blocking_cost(Instance& instance, Notes& notes) {
  const Fields& section = key::flexgrid.section(instance);
  if (section.contains(key::blocking_cost.name)) return;
  double least_rate = unlimited;
  for (const Value& mode : *section.get<List>(key::modes.name))
    least_rate = std::min(least_rate, key::mode::rate.number(*mode.get<Fields>()));
  CarryingCosts estimates(instance);
  std::vector<double> costs;
  double dearest = 0;
  for (const Demand& demand : instance.demands) {
    costs.push_back(estimates.of(demand));
    dearest =
        std::max(dearest, costs.back() / std::max(key::value.number(demand.fields), least_rate));
  }
  const double common = price_above(dearest);
  // A demand that fills little of a lightpath must not set the price of all the others.
  std::size_t small = 0;
  for (std::size_t index = 0; index < costs.size(); ++index) {
    Fields& fields = instance.demands[index].fields;
    const double value = key::value.number(fields);
    if (value == 0 || costs[index] < common * value || fields.contains(key::blocking_cost.name))
      continue;
    fields.set(key::blocking_cost.name, price_above(costs[index] / value));
    ++small;
  }
  Chooser(instance, key::flexgrid, notes)
      .choose(key::blocking_cost, common,
              "for each Gbit/s, so that carrying pays" +
                  (small > 0 ? ", and more for " + counted(small, "small demand") : ""));
}

}  // namespace lambdaplan::flexgrid
