#include "models/wireless/load_rows.hpp"

#include <algorithm>

#include "models/wireless/blossoms.hpp"

namespace lambdaplan::wireless {
namespace {

/// A row must be violated by this share to be worth adding.
constexpr double least_violation = 1e-3;

/// On each channel: interference + (M - budget) * own <= M, where M is what all other nodes could
/// add at once. A sender that alone breaks the budget counts as a little more than the budget.
class SinrRow {
 public:
  SinrRow(const Data& data, int link) : data_(data), link_(link), by_sender_(data.nodes()) {
    const double budget = data.radio.budget[link];
    for (int node = 0; node < data.nodes(); ++node) {
      if (node == data.graph().tail[link] || node == data.graph().head[link]) continue;
      by_sender_[node] = std::min(
          2 * budget,
          data.radio.gain[static_cast<std::size_t>(node) * data.nodes() + data.graph().head[link]]);
      most_ += by_sender_[node];
    }
    most_ = std::max(most_, budget) + 1e-300;
    own_ = most_ - budget;
  }

  [[nodiscard]] double value(const std::vector<double>& sent, double own_activity) const {
    double sum = own_ * own_activity;
    for (int node = 0; node < data_.nodes(); ++node) sum += by_sender_[node] * sent[node];
    return sum / (most_ * data_.channels);
  }

  [[nodiscard]] double coefficient(int link) const {
    return (link == link_ ? own_ : by_sender_[data_.graph().tail[link]]) / (most_ * data_.channels);
  }

 private:
  const Data& data_;
  int link_;
  std::vector<double> by_sender_;
  double most_ = 0;
  double own_;
};

/// Links with an end within half the interference range of one node all conflict.
double clique_coefficient(const Data& data, int centre, int link) {
  const double nearer_end = std::min(data.metres(centre, data.graph().tail[link]),
                                     data.metres(centre, data.graph().head[link]));
  return nearer_end <= data.interference_range * 0.499999 ? 1.0 / data.channels : 0;
}

template <class Coefficient>
void add_row(const Data& data, LoadRows& rows, const Coefficient& coefficient) {
  for (int link = 0; link < data.links(); ++link) {
    if (const double entry = coefficient(link); entry > 0) rows.add(link, entry);
  }
  rows.end_row();
}

void add_limit(const Data& data, const EquipmentLimit& limit, LoadRows& rows) {
  const double share = 1.0 / limit.most(data);
  for (const int link : limit.links(data)) rows.add(link, share);
  rows.end_row();
}

std::vector<EquipmentLimit> blossom_limits(const Data& data, const std::vector<double>& activity,
                                           int most) {
  std::vector<MatchingEdge> edges;
  for (const Edge& edge : data.edges) {
    edges.push_back({edge.first, edge.second, edge.limit, 0});
    for (const int link : edge.links) edges.back().value += activity[link];
  }
  std::vector<EquipmentLimit> limits;
  for (Blossom& blossom : violated_blossoms(data.radios, edges)) {
    if (std::ssize(limits) == most || blossom.violation < least_violation * blossom.limit) continue;
    std::erase_if(blossom.edges, [&](int edge) {
      return std::ranges::binary_search(blossom.nodes, edges[edge].first) &&
             std::ranges::binary_search(blossom.nodes, edges[edge].second);
    });
    limits.push_back({std::move(blossom.nodes), std::move(blossom.edges), true});
  }
  return limits;
}

}  // namespace

std::vector<int> EquipmentLimit::links(const Data& data) const {
  if (wire != kernels::no_arc) return {wire};
  std::vector<int> met = edges;
  for (const int node : nodes)
    met.insert(met.end(), data.edges_at[node].begin(), data.edges_at[node].end());
  std::ranges::sort(met);
  std::vector<int> counted;
  for (std::size_t index = 0; index < met.size(); ++index) {
    if (is_halved && (index == 0 || met[index - 1] != met[index])) continue;
    const std::vector<int>& own = data.edges[met[index]].links;
    counted.insert(counted.end(), own.begin(), own.end());
  }
  return counted;
}

int EquipmentLimit::most(const Data& data) const {
  int total = wire != kernels::no_arc ? 1 : 0;
  for (const int node : nodes) total += data.radios[node];
  for (const int edge : edges) total += data.edges[edge].limit;
  return is_halved ? total / 2 : total;
}

std::vector<EquipmentLimit> wire_limits(const Data& data) {
  std::vector<EquipmentLimit> limits;
  for (int wire = data.links(); wire < data.arcs(); ++wire) limits.push_back({.wire = wire});
  return limits;
}

std::vector<EquipmentLimit> equipment_limits(const Data& data) {
  std::vector<EquipmentLimit> limits = wire_limits(data);
  for (int node = 0; node < data.nodes(); ++node) {
    if (!data.edges_at[node].empty()) limits.push_back({{node}, {}});
  }
  for (int index = 0; index < std::ssize(data.edges); ++index) {
    const Edge& edge = data.edges[index];
    if (edge.limit < std::min(data.radios[edge.first], data.radios[edge.second]))
      limits.push_back({{}, {index}});
  }
  return limits;
}

LoadRows rows_of(const Data& data, const std::vector<EquipmentLimit>& limits) {
  LoadRows rows{data.arcs()};
  for (const EquipmentLimit& limit : limits) add_limit(data, limit, rows);
  return rows;
}

void add_charges(const LoadRows& rows, const std::vector<double>& prices,
                 std::vector<double>& lengths) {
  for (int row = 0; row < rows.rows(); ++row) {
    for (int entry = rows.first[row]; entry < rows.first[row + 1] && prices[row] > 0; ++entry)
      lengths[rows.column[entry]] += prices[row] * rows.value[entry];
  }
}

int add_interference_rows(const Data& data, const std::vector<double>& activity, int most,
                          LoadRows& rows) {
  std::vector<int> active;
  std::vector<double> sent(data.nodes());
  for (int link = 0; link < data.links(); ++link) {
    if (activity[link] > 0) active.push_back(link);
    sent[data.graph().tail[link]] += activity[link];
  }
  std::vector<std::pair<double, int>> violated;
  if (data.by_protocol) {
    for (int centre = 0; centre < data.nodes(); ++centre) {
      violated.emplace_back(0, centre);
      for (const int link : active) {
        violated.back().first += clique_coefficient(data, centre, link) * activity[link];
      }
    }
  } else {
    for (const int link : active) {
      violated.emplace_back(SinrRow(data, link).value(sent, activity[link]), link);
    }
  }
  std::erase_if(violated, [](const auto& row) { return row.first <= 1 + least_violation; });
  std::ranges::sort(violated, std::greater());
  violated.resize(std::min<std::size_t>(violated.size(), most));
  for (const auto& row : violated) {
    if (data.by_protocol) {
      add_row(data, rows, [&](int link) { return clique_coefficient(data, row.second, link); });
    } else {
      add_row(data, rows,
              [sinr = SinrRow(data, row.second)](int link) { return sinr.coefficient(link); });
    }
  }
  return static_cast<int>(violated.size());
}

/// With one channel the sets keep every blossom inequality anyway.
void add_blossoms(const Data& data, const std::vector<double>& activity,
                  std::vector<EquipmentLimit>& limits) {
  constexpr int most_at_once = 20;
  if (data.channels == 1 ||
      std::ranges::count(limits, true, &EquipmentLimit::is_halved) > 4 * std::ssize(data.radios))
    return;
  for (EquipmentLimit& limit : blossom_limits(data, activity, most_at_once)) {
    if (std::ranges::find(limits, limit) == limits.end()) limits.push_back(std::move(limit));
  }
}

int add_blossom_rows(const Data& data, const std::vector<double>& activity, int most,
                     LoadRows& rows) {
  const std::vector<EquipmentLimit> limits = blossom_limits(data, activity, most);
  for (const EquipmentLimit& limit : limits) add_limit(data, limit, rows);
  return static_cast<int>(limits.size());
}

}  // namespace lambdaplan::wireless
