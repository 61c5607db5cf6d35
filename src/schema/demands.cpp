#include "schema/demands.hpp"

#include <algorithm>
#include <cmath>

#include "base/ids.hpp"
#include "base/text.hpp"
#include "schema/models/common.hpp"

namespace lambdaplan {
namespace {

/// Sizes and how many of each. `rates` is in falling order.
std::vector<std::pair<double, double>> cut_volume(double volume, const std::vector<double>& rates) {
  constexpr double rounding_noise = 1e-9;
  std::vector<std::pair<double, double>> pieces;
  for (const double rate : rates) {
    const double flows = rate == rates.back() ? std::ceil(volume / rate - rounding_noise)
                                              : std::floor(volume / rate + rounding_noise);
    if (flows > 0) pieces.emplace_back(rate, flows);
    volume -= flows * rate;
  }
  if (pieces.empty()) pieces.emplace_back(volume > 0 ? rates.back() : 0, 1);
  return pieces;
}

}  // namespace

double peak_volume(const Demand& demand) {
  const std::vector<double> values = key::values.numbers(demand.fields);
  const double peak = values.empty() ? key::value.number(demand.fields) : std::ranges::max(values);
  return peak * key::count.number(demand.fields);
}

void scale_demands(Instance& instance, double factor) {
  for (Demand& demand : instance.demands) {
    if (const auto* const value = demand.fields.get<double>(key::value.name)) {
      demand.fields.set(key::value.name, factor * *value);
    }
    if (!demand.fields.contains(key::values.name)) continue;
    List scaled;
    for (const double value : key::values.numbers(demand.fields)) {
      scaled.emplace_back(factor * value);
    }
    demand.fields.set(key::values.name, std::move(scaled));
  }
}

void cut_into_flows(Instance& instance, std::vector<double> rates) {
  std::ranges::sort(rates, std::greater());
  rates.erase(std::unique(rates.begin(), rates.end()), rates.end());
  IdIndex taken(instance.demands);
  std::vector<Demand> flows;
  for (const Demand& demand : instance.demands) {
    const auto pieces = cut_volume(key::value.number(demand.fields), rates);
    limits::require_within(flows.size() + pieces.size(), limits::demands, "demands");
    for (const auto& [size, copies] : pieces) {
      Demand flow = demand;
      if (pieces.size() > 1) {
        flow.id = fmt::format("{}/{}", demand.id, size);
        while (!taken.add(flow.id, 0)) flow.id += '+';
      }
      const double count = copies * key::count.number(demand.fields);
      if (count > limits::flows) {
        refuse("demand {} makes {} flows of {}, more than the limit of {}: use larger `rates`",
               quote(demand.id), count, size, limits::flows);
      }
      flow.fields.set(key::value.name, size);
      flow.fields.set(key::count.name, count);
      flows.push_back(std::move(flow));
    }
  }
  instance.demands = std::move(flows);
}

}  // namespace lambdaplan
