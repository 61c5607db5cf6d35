#include "carriage/lighter.hpp"

#include <algorithm>

namespace lambdaplan::carriage {

Lighter::Lighter(const Model& model, const Guide& guide, Design& design, Random& random,
                 const Baseline* baseline)
    : model_(model),
      guide_(guide),
      design_(design),
      random_(random),
      baseline_(baseline),
      labels_(model.nodes()),
      reachable_(model.nodes(), model.nodes()),
      reachable_version_(model.nodes()) {}

double Lighter::charge_of(int arc, int source, int target, double toll) const {
  const int tail = model_.fibres.graph.tail[arc];
  double charge = guide_.arc_charge[arc] + (tail == source ? 0 : design_.passing_surcharge(tail));
  if (design_.is_full(arc)) charge += toll * (1 + random_.uniform());
  // Leaving the earlier route is a change.
  if (baseline_ != nullptr && std::ranges::count(baseline_->arcs(source, target), arc) == 0) {
    charge += model_.money_scale;
  }
  return charge;
}

/// A* with one label for each node. Labels that could not finish within the length are dropped, so
/// a search by charge may miss a route that a search by length finds.
bool Lighter::search(int source, int target, double toll, bool by_length) {
  const kernels::Adjacency& outgoing = model_.fibres.outgoing;
  const double longest = model_.longest(source, target);
  const auto estimate = [&](int node) {
    return labels_[node].charge + (by_length ? 0 : guide_.to_target(target, node));
  };
  labels_[source] = {0, 0, kernels::no_arc, ++search_};
  heap_.assign(1, {estimate(source), source});
  while (!heap_.empty() && heap_.front().second != target) {
    std::ranges::pop_heap(heap_, std::greater());
    const auto [key, node] = heap_.back();
    heap_.pop_back();
    if (key > estimate(node)) continue;
    for (int slot = outgoing.first[node]; slot < outgoing.first[node + 1]; ++slot) {
      const int arc = outgoing.arc[slot];
      const int head = outgoing.neighbour[slot];
      const double length = labels_[node].length + model_.lengths[arc];
      if ((head != target && !design_.can_pass(head)) ||
          (toll == unlimited && design_.is_full(arc)) ||
          (model_.limits_length && length + model_.shortest(head, target) > longest)) {
        continue;
      }
      const double charge =
          by_length ? length : labels_[node].charge + charge_of(arc, source, target, toll);
      if (labels_[head].search == search_ && labels_[head].charge <= charge) continue;
      labels_[head] = {charge, length, arc, search_};
      heap_.emplace_back(estimate(head), head);
      std::ranges::push_heap(heap_, std::greater());
    }
  }
  if (heap_.empty()) return false;
  route_.clear();
  for (int arc = labels_[target].arc; arc != kernels::no_arc;
       arc = labels_[model_.fibres.graph.tail[arc]].arc) {
    route_.push_back(arc);
  }
  std::ranges::reverse(route_);
  return !model_.limits_length || FibreNetwork::total(model_.lengths, route_) <= longest;
}

bool Lighter::find(int source, int target, double toll) {
  return search(source, target, toll, false) ||
         (model_.limits_length && search(source, target, toll, true));
}

bool Lighter::light(int trunk) {
  if (!find(design_.trunk(trunk).source, design_.trunk(trunk).target, unlimited)) return false;
  design_.light(trunk, route_);
  return true;
}

int Lighter::clear(int arc) {
  const std::vector<int>& crossing = design_.crossing(arc);
  const std::size_t first = random_.below(crossing.size());
  for (std::size_t step = 0; step < crossing.size(); ++step) {
    const int id = crossing[(first + step) % crossing.size()];
    const Design::Trunk& trunk = design_.trunk(id);
    for (int route = trunk.fixed; route < std::ssize(trunk.routes); ++route) {
      if (std::ranges::count(trunk.routes[route], arc) == 0) continue;
      design_.darken(id, route);
      return id;
    }
  }
  return Design::none;
}

/// Adds the trunks that it moves off the route to `displaced`.
bool Lighter::force(int trunk, std::vector<int>& displaced) {
  const double toll = 0.1 * model_.money_scale * random_.exponential();
  if (!find(design_.trunk(trunk).source, design_.trunk(trunk).target, toll)) return false;
  for (const int arc : route_) {
    if (!design_.is_full(arc)) continue;
    displaced.push_back(clear(arc));
    if (displaced.back() == Design::none) return false;
  }
  design_.light(trunk, route_);
  return true;
}

/// An ejection chain: a lightpath that has no free route may push others off in turn.
bool Lighter::light_forcing(int trunk, std::size_t most_displaced, std::vector<int>& displaced) {
  const std::size_t mark = design_.mark();
  displaced.clear();
  homeless_.clear();
  bool fits = force(trunk, homeless_);
  for (int pushes = random_.below(6); fits && !homeless_.empty();) {
    const int id = homeless_.back();
    homeless_.pop_back();
    if (light(id)) continue;
    if (pushes-- > 0) {
      fits = force(id, homeless_);
    } else {
      displaced.push_back(id);
      fits = displaced.size() <= most_displaced;
    }
  }
  if (!fits) design_.roll_back(mark);
  return fits;
}

BitMatrix::Row Lighter::reachable(int source) {
  if (std::exchange(reachable_version_[source], design_.blockage_version()) ==
      design_.blockage_version()) {
    return reachable_.row(source);
  }
  const kernels::Adjacency& outgoing = model_.fibres.outgoing;
  reachable_.clear(source);
  queue_.assign(1, source);
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    for (int slot = outgoing.first[queue_[next]]; slot < outgoing.first[queue_[next] + 1]; ++slot) {
      const int head = outgoing.neighbour[slot];
      if (head == source || design_.is_full(outgoing.arc[slot]) || reachable_.test(source, head)) {
        continue;
      }
      reachable_.set(source, head, true);
      if (design_.can_pass(head)) queue_.push_back(head);
    }
  }
  return reachable_.row(source);
}

}  // namespace lambdaplan::carriage
