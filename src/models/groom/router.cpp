#include "models/groom/router.hpp"

#include <algorithm>
#include <limits>

namespace lambdaplan::groom {
namespace {

constexpr int any_hops = std::numeric_limits<int>::max();

/// Makes the shorter of two chains win where nothing else costs anything.
constexpr double hop_share = 1e-3;

float hop_charge(const Flows& flows) {
  return static_cast<float>(flows.grooming_cost + hop_share * flows.revenue);
}

void sort_unique(std::vector<int>& items) {
  std::ranges::sort(items);
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

}  // namespace

Router::Router(const Data& data, const Guide& guide, Design& design, Random& random)
    : data_(data),
      guide_(guide),
      design_(design),
      random_(random),
      grooming_(1, data.nodes()),
      labels_(data.nodes()) {
  for (int node = 0; node < data.nodes(); ++node) grooming_.set(0, node, data.sites[node].grooms);
}

void Router::eject(int bundle) {
  const Design::Bundle& carried = design_.bundle(bundle);
  ejected_.push_back(carried.flows);
  roomy_.insert(roomy_.end(), carried.chain.begin(), carried.chain.end());
  design_.drop(bundle, carried.count);
}

void Router::eject_all(int lightpath) {
  const std::vector<int>& riders = design_.lightpath(lightpath).riders;
  while (!riders.empty()) eject(riders.back());
}

float Router::chain_charge(const Flows& flows, const Chain& chain) const {
  float total = 0;
  for (const int id : chain) {
    total += charge(design_.lightpath(id).source, design_.lightpath(id).target) + hop_charge(flows);
  }
  return total;
}

void Router::attract(int lightpath) {
  const int source = design_.lightpath(lightpath).source;
  const int target = design_.lightpath(lightpath).target;
  const float own = charge(source, target);
  roomy_.push_back(lightpath);
  attract_pair(source, target, own, 1);
  if (data_.sites[source].grooms) {
    for_each_member(design_.open().into.row(source), [&](int before) {
      attract_pair(before, target, own + charge(before, source), 2);
    });
  }
  if (data_.sites[target].grooms) {
    for_each_member(design_.open().from.row(target), [&](int after) {
      attract_pair(source, after, own + charge(target, after), 2);
    });
  }
}

void Router::attract_pair(int source, int target, float charge_via, int hops) {
  for (auto [flows, end] = data_.flows_between(source, target); flows < end; ++flows) {
    const Flows& kind = data_.flows[flows];
    for (int bundle = design_.first_bundle(flows); bundle != Design::none;) {
      const Design::Bundle& carried = design_.bundle(bundle);
      const int next = carried.next_of_same_flows;
      if (carried.chain.size() > 1 &&
          chain_charge(kind, carried.chain) >
              charge_via + static_cast<float>(hops) * hop_charge(kind)) {
        eject(bundle);
      }
      bundle = next;
    }
  }
}

void Router::settle() {
  sort_unique(ejected_);
  sort_unique(roomy_);
  std::erase_if(roomy_, [&](int id) { return !design_.is_lit(id); });

  // A flow on one lightpath takes the least from others, so those go first.
  for (const int id : roomy_) {
    const Design::Light& light = design_.lightpath(id);
    if (design_.smallest_rejected(light.source, light.target) > design_.room(id)) continue;
    for (auto [flows, end] = data_.flows_between(light.source, light.target); flows < end;
         ++flows) {
      place(flows, 1);
    }
  }
  candidates_.clear();
  for (const int flows : ejected_) {
    const Flows& kind = data_.flows[flows];
    if (design_.rejected(flows) == 0) continue;
    const auto margin =
        static_cast<float>(kind.revenue) - charge(kind.source, kind.target) - 2 * hop_charge(kind);
    candidates_.push_back({margin, flows, Design::none});
  }
  for (const int id : roomy_) suggest_for(id);
  for (Candidate& candidate : candidates_) {
    const Flows& kind = data_.flows[candidate.flows];
    candidate.priority +=
        static_cast<float>(kind.revenue * (kind.size / data_.capacity + 0.1 * random_.uniform()));
  }
  std::ranges::sort(candidates_, std::greater(), &Candidate::priority);
  for (const Candidate& candidate : candidates_) {
    if (candidate.lightpath == Design::none ||
        design_.room(candidate.lightpath) >= data_.flows[candidate.flows].size) {
      place(candidate.flows, any_hops);
    }
  }
  ejected_.clear();
  roomy_.clear();
}

/// Rejected flows that could ride a lightpath with at most one other before it and one after it.
void Router::suggest_for(int lightpath) {
  const int source = design_.lightpath(lightpath).source;
  const int target = design_.lightpath(lightpath).target;
  if (!design_.open().from.test(source, target)) return;
  const auto room = static_cast<float>(design_.room(lightpath));
  const float own = charge(source, target);
  const auto suggest_onward = [&](int first, float room_so_far, float charge_so_far, int hops) {
    if (!data_.sites[target].grooms) return;
    for_each_common(
        design_.open().from.row(target), design_.waiting().from.row(first), [&](int last) {
          suggest_pair(first, last, std::min(room_so_far, design_.most_room(target, last)),
                       charge_so_far + charge(target, last), hops + 1, lightpath);
        });
  };
  suggest_onward(source, room, own, 1);
  if (!data_.sites[source].grooms) return;
  for_each_member(design_.open().into.row(source), [&](int first) {
    const float shared_room = std::min(room, design_.most_room(first, source));
    suggest_pair(first, target, shared_room, charge(first, source) + own, 2, lightpath);
    suggest_onward(first, shared_room, charge(first, source) + own, 2);
  });
}

void Router::suggest_pair(int source, int target, float room, float charge_via, int hops,
                          int lightpath) {
  if (design_.smallest_rejected(source, target) > room) return;
  for (auto [flows, end] = data_.flows_between(source, target); flows < end; ++flows) {
    const Flows& kind = data_.flows[flows];
    const float total = charge_via + static_cast<float>(hops) * hop_charge(kind);
    if (design_.rejected(flows) > 0 && static_cast<float>(kind.size) <= room &&
        total <= tolerance_ * kind.revenue) {
      candidates_.push_back({static_cast<float>(kind.revenue) - total, flows, lightpath});
    }
  }
}

void Router::place(int flows, int most_hops) {
  const Flows& kind = data_.flows[flows];
  while (design_.rejected(flows) > 0 && find_chain(kind, most_hops)) {
    const int count = design_.fitting(kind.size, chain_, design_.rejected(flows));
    if (count == 0) return;
    design_.carry(flows, count, chain_);
  }
}

int Router::place_along(int flows, const Chain& pairs, int most) {
  const double size = data_.flows[flows].size;
  int placed = 0;
  while (placed < most && design_.rejected(flows) > 0) {
    chain_.clear();
    for (const int pair : pairs) {
      chain_.push_back(best_fit(pair / data_.nodes(), pair % data_.nodes(), size));
    }
    if (std::ranges::count(chain_, Design::none) > 0) break;
    const int count =
        design_.fitting(size, chain_, std::min(most - placed, design_.rejected(flows)));
    design_.carry(flows, count, chain_);
    placed += count;
  }
  return placed;
}

bool Router::find_chain(const Flows& flows, int most_hops) {
  if (has_room(flows.source, flows.target, static_cast<float>(flows.size))) {
    stops_.assign({flows.target, flows.source});
  } else if (most_hops < 2 || !find_stops(flows, most_hops)) {
    return false;
  }
  chain_.clear();
  for (std::size_t stop = stops_.size() - 1; stop > 0; --stop) {
    chain_.push_back(best_fit(stops_[stop], stops_[stop - 1], flows.size));
    if (chain_.back() == Design::none) return false;
  }
  return flows.earnings(chain_.size()) > 0;
}

/// The cheapest chain of two or more lightpaths with room, as its nodes from the target back. A
/// breadth-first label search, cut off by the direct charge, which no way onward can beat.
bool Router::find_stops(const Flows& flows, int most_hops) {
  const int target = flows.target;
  const auto size = static_cast<float>(flows.size);
  const float hop = hop_charge(flows);
  auto best = static_cast<float>(tolerance_ * flows.revenue);
  int last_stop = Design::none;
  labels_[flows.source] = {0, Design::none, 0, ++search_};
  frontier_.assign(1, flows.source);
  for (std::size_t next = 0; next < frontier_.size(); ++next) {
    const int node = frontier_[next];
    const Label from = labels_[node];
    if (from.hops + 2 > most_hops || from.charge + charge(node, target) + 2 * hop >= best) continue;
    for_each_common(design_.open().from.row(node), grooming_.row(0), [&](int stop) {
      const float so_far = from.charge + charge(node, stop) + hop;
      const float at_least = so_far + charge(stop, target) + hop;
      if (at_least >= best || !has_room(node, stop, size) || stop == target) return;
      if (labels_[stop].search == search_ && labels_[stop].charge <= so_far) return;
      labels_[stop] = {so_far, node, from.hops + 1, search_};
      if (has_room(stop, target, size)) {
        best = at_least;
        last_stop = stop;
      } else {
        frontier_.push_back(stop);
      }
    });
  }
  if (last_stop == Design::none) return false;
  stops_.assign(1, target);
  for (int stop = last_stop; stop != Design::none; stop = labels_[stop].previous) {
    stops_.push_back(stop);
  }
  return true;
}

/// The fullest of a pair's lightpaths that still has room.
int Router::best_fit(int source, int target, double size) const {
  int best = Design::none;
  for (int id = design_.first_parallel(source, target); id != Design::none;
       id = design_.lightpath(id).next_parallel) {
    if (design_.room(id) >= size &&
        (best == Design::none || design_.room(id) < design_.room(best))) {
      best = id;
    }
  }
  return best;
}

}  // namespace lambdaplan::groom
