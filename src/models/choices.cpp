#include "models/choices.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "graph/distances.hpp"
#include "kernels/backend.hpp"
#include "schema/demands.hpp"
#include "schema/models/groom.hpp"

namespace lambdaplan {
namespace {

constexpr std::array common_grids{8, 16, 32, 40, 64, 80, 96};
/// Lightpaths are not full, and wavelength continuity wastes some channels.
constexpr double headroom = 1.5;

std::array<double, 4> round_numbers_near(double number) {
  const double decade = std::pow(10.0, std::floor(std::log10(number)));
  return {rounded(decade), rounded(2 * decade), rounded(4 * decade), rounded(10 * decade)};
}

}  // namespace

TrafficProfile profile_traffic(const Instance& instance) {
  const kernels::Digraph graph = link_graph(instance);
  std::vector<kernels::Shipment> shipments;
  double total = 0;
  for (const Demand& demand : instance.demands) {
    const double volume = peak_volume(demand);
    if (volume > 0) shipments.push_back({demand.source, demand.target, volume});
    total += volume;
  }
  if (shipments.empty()) return {};

  const auto paths = kernels::cpu_backend()->shortest_paths<float>(
      kernels::PathBatch::from_every_node(graph, 1), 1);
  paths->search(std::vector<float>(graph.arcs(), 1), kernels::Want::predecessors);
  std::vector<double> loads;
  paths->tree_loads(shipments, loads);
  TrafficProfile profile{.mean_demand = total / static_cast<double>(shipments.size()),
                         .mean_hops = 0};
  for (const double load : loads) {
    profile.mean_hops += load / total;
    profile.busiest_fibre = std::max(profile.busiest_fibre, load);
  }
  profile.mean_hops = std::max(1.0, profile.mean_hops);
  return profile;
}

double round_up(double number) {
  const auto candidates = round_numbers_near(number);
  return *std::lower_bound(candidates.begin(), candidates.end() - 1, number);
}

double round_down(double number) {
  if (number <= 0) return 0;
  const auto candidates = round_numbers_near(number);
  return *(std::upper_bound(candidates.begin() + 1, candidates.end(), number) - 1);
}

void note_defaults(const Schema& schema, const Fields& given, const Fields& resolved,
                   Notes& notes) {
  std::string flags;
  for (const Setting* const setting : schema.settings) {
    if (given.contains(setting->name) || !resolved.contains(setting->name)) continue;
    flags += fmt::format(" `{}={}`", setting->name, as_text(*resolved.find(setting->name)));
  }
  if (!flags.empty()) notes.remarks.push_back("chose the defaults" + flags);
}

Chooser::Chooser(Instance& instance, const Schema& schema, Notes& notes)
    : instance_(instance), section_(instance.settings[std::string(schema.model)]), notes_(notes) {}

void Chooser::choose(const Setting& setting, const Value& value, std::string_view reason) {
  choose({{&setting, value}}, reason);
}

void Chooser::choose(std::initializer_list<std::pair<const Setting*, Value>> choices,
                     std::string_view reason) {
  std::string flags;
  for (const auto& [setting, value] : choices) {
    if (section_.contains(setting->name)) continue;
    section_.set(setting->name, value);
    flags += fmt::format("`{}={}` ", setting->name, as_text(value));
  }
  if (!flags.empty()) notes_.remarks.push_back(fmt::format("chose {}({})", flags, reason));
}

double Chooser::choose_capacity_and_wavelengths(const TrafficProfile& traffic, Rejection rejection,
                                                double least_capacity) {
  const double needed = headroom * traffic.busiest_fibre;
  const auto* const given = section_.get<double>(key::wavelengths.name);
  const double most_wavelengths = given != nullptr ? std::max(1.0, *given) : common_grids.back();
  const double for_traffic = std::max(2 * traffic.mean_demand, needed / most_wavelengths);
  choose(key::capacity, round_up(std::max(for_traffic, least_capacity)),
         least_capacity > for_traffic
             ? "the largest demand must fit into one lightpath"
             : fmt::format("the mean demand is {:.4g}", traffic.mean_demand));
  const double capacity = key::capacity.number(section_);
  const auto* const grid =
      std::ranges::lower_bound(common_grids, needed / capacity, std::less<double>());
  const bool is_short = grid == common_grids.end() && rejection == Rejection::barred;
  choose(key::wavelengths,
         is_short ? std::min<double>(std::ceil(needed / capacity), limits::wavelengths)
                  : *std::min(grid, common_grids.end() - 1),
         fmt::format("shortest routes would fill {:.1f} on the busiest fibre",
                     traffic.busiest_fibre / capacity));
  return capacity;
}

void Chooser::choose_rates(double capacity, Remainder remainder) {
  if (section_.contains(key::rates.name)) return;
  // Each further size makes the search slower, so there are no more than rounding needs.
  constexpr std::size_t most_sizes = 16;
  std::vector<double> rates{rounded(capacity / 100), rounded(capacity / 10), capacity};
  const double most = (1 + most_rounding) * total_volume(instance_);
  while (remainder == Remainder::rounded_up && rates.size() < most_sizes &&
         volume_in_flows(instance_, rates) > most)
    rates.insert(rates.begin(), rounded(rates.front() / 10));
  choose(key::rates, List(rates.begin(), rates.end()), "volumes are cut into flows of these sizes");
}

void Chooser::note_unlimited(std::initializer_list<const Setting*> settings) {
  std::vector<std::string> flags;
  for (const Setting* const setting : settings) {
    if (!section_.contains(setting->name)) flags.push_back(fmt::format("`{}`", setting->name));
  }
  if (!flags.empty()) notes_.remarks.push_back("left unlimited: " + first_few(flags, flags.size()));
}

}  // namespace lambdaplan
