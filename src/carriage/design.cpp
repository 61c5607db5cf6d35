#include "carriage/design.hpp"

#include <algorithm>
#include <numeric>

namespace lambdaplan::carriage {
namespace {

/// Sums of loads are rounded, and an exact fit must still fit.
constexpr double leeway = 1 + 1e-9;
/// More, for the tolerance of an LP, and well within that of `verify`.
constexpr double tolerance = 1 + 3e-7;

void change_membership(std::vector<int>& members, int member, int change) {
  if (change > 0) return members.push_back(member);
  *std::ranges::find(members, member) = members.back();
  members.pop_back();
}

}  // namespace

Design::Design(const Model& model, const Baseline* baseline)
    : model_(&model),
      baseline_(baseline),
      first_trunk_(model.nodes(), model.nodes(), none),
      parallel_(model.nodes(), model.nodes()),
      joined_(model.nodes(), model.nodes()),
      leaving_(model.nodes()),
      entering_(model.nodes()),
      crossing_(model.fibres.arcs()),
      passing_(model.nodes()),
      arriving_(model.nodes(), model.periods),
      pieces_(model.traffic.size()),
      waiting_(model.active),
      place_in_waiting_(model.traffic.size()) {
  for (int place = 0; place < std::ssize(waiting_); ++place) {
    place_in_waiting_[waiting_[place]] = place;
    waiting_volume_ += model.traffic[waiting_[place]].peak;
  }
  for (int arc = 0; arc < model.fibres.arcs() && model.embeds; ++arc) {
    const int id = trunk_for(model.fibres.graph.tail[arc], model.fibres.graph.head[arc]);
    change_lightpaths(id, {arc}, 1);
    ++trunks_[id].fixed;
  }
}

void Design::load(const Solution& solution) {
  std::vector<int> trunk_of;
  std::vector<bool> embedded(model_->fibres.arcs(), model_->embeds);
  for (const Arcs& route : solution.lightpaths) {
    if (model_->bidirectional && trunk_of.size() % 2 == 1) {
      trunk_of.push_back(trunks_[trunk_of.back()].twin);
      continue;
    }
    trunk_of.push_back(trunk_for(model_->source_of(route), model_->target_of(route)));
    if (route.size() == 1 && embedded[route.front()]) {
      embedded[route.front()] = false;
    } else {
      change_lightpaths(trunk_of.back(), route, 1);
    }
  }
  for (const Ride& ride : solution.rides) {
    if (model_->traffic[ride.demand].peak == 0) continue;
    Piece piece{ride.share, {}};
    for (const int lightpath : ride.lightpaths) piece.chain.push_back(trunk_of[lightpath]);
    add_piece(ride.demand, std::move(piece));
  }
}

Solution Design::solution() const {
  Solution made;
  std::vector<int> lightpath_of(trunks_.size());
  for (int id = 0; id < std::ssize(trunks_); ++id) {
    const Trunk& lit = trunks_[id];
    if (model_->bidirectional && lit.twin < id) continue;
    for (const Arcs& route : lit.routes) {
      lightpath_of[id] = static_cast<int>(made.lightpaths.size());
      made.lightpaths.push_back(route);
      if (!model_->bidirectional) continue;
      lightpath_of[lit.twin] = lightpath_of[id] + 1;
      made.lightpaths.push_back(Model::opposite(route));
    }
  }
  for (int demand = 0; demand < std::ssize(pieces_); ++demand) {
    for (const Piece& piece : pieces_[demand]) {
      Ride& ride = made.rides.emplace_back(Ride{demand, piece.share, {}});
      for (const int id : piece.chain) ride.lightpaths.push_back(lightpath_of[id]);
    }
  }
  return made;
}

int Design::add_trunk(int source, int target) {
  const auto id = static_cast<int>(trunks_.size());
  trunks_.push_back(
      {source, target, std::exchange(first_trunk_(source, target), id), none, {}, 0, {}});
  loads_.resize(loads_.size() + model_->periods);
  return id;
}

int Design::trunk_for(int source, int target) {
  for (int id = first_trunk(source, target); id != none; id = trunks_[id].next_parallel) {
    if (model_->pools || trunks_[id].routes.empty()) return id;
  }
  const int id = add_trunk(source, target);
  if (model_->bidirectional) {
    const int twin = add_trunk(target, source);
    trunks_[id].twin = twin;
    trunks_[twin].twin = id;
  }
  return id;
}

void Design::light(int trunk, const Arcs& route) {
  journal_.push_back({Action::light, trunk, 0, route});
  change_lightpaths(trunk, route, 1);
}

void Design::darken(int trunk, int route) {
  journal_.push_back({Action::darken, trunk, 0, trunks_[trunk].routes[route]});
  change_lightpaths(trunk, journal_.back().items, -1);
}

void Design::carry(int demand, double share, const Chain& chain) {
  journal_.push_back({Action::carry, demand, 0, {}});
  add_piece(demand, {share, chain});
}

void Design::drop(int demand) {
  while (!pieces_[demand].empty()) {
    const Piece& piece = pieces_[demand].back();
    journal_.push_back(
        {Action::drop, demand, piece.share, {piece.chain.begin(), piece.chain.end()}});
    remove_last_piece(demand);
  }
}

void Design::close_if_idle(int trunk) {
  for (;;) {
    const Trunk& lit = trunks_[trunk];
    const auto has_spare = [&](int id) {
      const auto others = static_cast<double>(lit.routes.size() - 1);
      return id == none || trunks_[id].riders.empty() ||
             (others > 0 && peak_load(id) <= others * model_->capacity);
    };
    if (std::ssize(lit.routes) <= lit.fixed || !has_spare(trunk) || !has_spare(lit.twin)) return;
    const std::size_t start = journal_.size();
    const double before = changes();
    darken(trunk, static_cast<int>(lit.routes.size()) - 1);
    if (changes() > before) return roll_back(start);
  }
}

void Design::close_all_idle() {
  for (int node = 0; node < model_->nodes(); ++node) {
    for (const int trunk : std::vector(leaving(node))) close_if_idle(trunk);
  }
  forget();
}

void Design::roll_back(std::size_t mark) {
  for (; journal_.size() > mark; journal_.pop_back()) {
    const Edit& edit = journal_.back();
    if (edit.action == Action::carry) {
      remove_last_piece(edit.subject);
    } else if (edit.action == Action::drop) {
      add_piece(edit.subject, {edit.share, {edit.items.begin(), edit.items.end()}});
    } else {
      change_lightpaths(edit.subject, edit.items, edit.action == Action::light ? -1 : 1);
    }
  }
}

void Design::change_lightpaths(int trunk, const Arcs& route, int change) {
  change_lightpath(trunk, route, change);
  if (model_->bidirectional) change_lightpath(trunks_[trunk].twin, Model::opposite(route), change);
}

double Design::departure(const Trunk& trunk, const Arcs& route) const {
  if (baseline_ == nullptr) return 0;
  const bool is_missed = std::ssize(trunk.routes) < baseline_->counts(trunk.source, trunk.target);
  double total = is_missed ? -baseline_->pair_weight : baseline_->pair_weight;
  for (const int arc : route) {
    auto missed = std::ranges::count(baseline_->arcs(trunk.source, trunk.target), arc);
    for (const Arcs& other : trunk.routes) missed -= std::ranges::count(other, arc);
    total += missed > 0 ? -baseline_->arc_weight : baseline_->arc_weight;
  }
  return total;
}

void Design::change_lightpath(int id, const Arcs& route, int change) {
  Trunk& changed = trunks_[id];
  if (change < 0) {
    changed.routes.erase(
        std::find(changed.routes.begin() + changed.fixed, changed.routes.end(), route));
  }
  changes_ += change * departure(changed, route);
  if (change > 0) changed.routes.push_back(route);
  parallel_(changed.source, changed.target) += change;
  joined_.set(changed.source, changed.target, parallel(changed.source, changed.target) > 0);
  change_membership(leaving_[changed.source], id, change);
  change_membership(entering_[changed.target], id, change);
  cost_ += change * model_->opening_cost;
  for (const int arc : route) {
    const bool was_full = is_full(arc);
    change_membership(crossing_[arc], id, change);
    blockage_version_ += static_cast<std::uint64_t>(was_full != is_full(arc));
    const int node = model_->fibres.graph.tail[arc];
    if (node == changed.source) continue;
    const Allowance& size = model_->switches[node];
    const bool was_open = can_pass(node);
    const double excess = size.excess(passing_[node] + change) - size.excess(passing_[node]);
    cost_ += model_->switch_cost * (change + (model_->steepness - 1) * excess);
    passing_[node] += change;
    blockage_version_ += static_cast<std::uint64_t>(was_open != can_pass(node));
  }
}

void Design::add_piece(int demand, Piece piece) {
  if (pieces_[demand].empty()) {
    place_in_waiting_[waiting_.back()] = place_in_waiting_[demand];
    waiting_[place_in_waiting_[demand]] = waiting_.back();
    waiting_.pop_back();
    waiting_volume_ = waiting_.empty() ? 0 : waiting_volume_ - model_->traffic[demand].peak;
  }
  shift_load(demand, piece, 1);
  pieces_[demand].push_back(std::move(piece));
}

void Design::remove_last_piece(int demand) {
  shift_load(demand, pieces_[demand].back(), -1);
  pieces_[demand].pop_back();
  if (!pieces_[demand].empty()) return;
  place_in_waiting_[demand] = static_cast<int>(waiting_.size());
  waiting_.push_back(demand);
  waiting_volume_ += model_->traffic[demand].peak;
}

void Design::shift_load(int demand, const Piece& piece, int sign) {
  const int periods = model_->periods;
  const std::span<const double> load = model_->loads.row(demand);
  const double share = sign * piece.share;
  double excess = 0;
  for (const int id : piece.chain) {
    Trunk& ridden = trunks_[id];
    change_membership(ridden.riders, demand, sign);
    for (int period = 0; period < periods; ++period) {
      double& carried = loads_[id * periods + period];
      carried = ridden.riders.empty() ? 0 : carried + share * load[period];
    }
    const Allowance& router = model_->routers[ridden.target];
    for (int period = 0; period < periods && router.most != unlimited; ++period) {
      double& arriving = arriving_(ridden.target, period);
      excess -= router.excess(arriving);
      arriving += share * load[period];
      excess += router.excess(arriving);
    }
  }
  const double hops = static_cast<double>(piece.chain.size());
  cost_ += model_->hop_cost * (hops * share * model_->traffic[demand].mean +
                               (model_->steepness - 1) * excess / periods);
}

double Design::fitting(int trunk, int demand) const {
  const int periods = model_->periods;
  const double capacity =
      static_cast<double>(trunks_[trunk].routes.size()) * model_->capacity * leeway;
  const std::span<const double> load = model_->loads.row(demand);
  double share = unlimited;
  for (int period = 0; period < periods; ++period) {
    if (load[period] > 0) {
      share = std::min(share, (capacity - loads_[trunk * periods + period]) / load[period]);
    }
  }
  return share;
}

double Design::mean_load(int trunk) const {
  const auto first = loads_.begin() + trunk * model_->periods;
  return std::accumulate(first, first + model_->periods, 0.0) / model_->periods;
}

double Design::peak_load(int trunk) const {
  const auto first = loads_.begin() + trunk * model_->periods;
  return *std::max_element(first, first + model_->periods);
}

bool Design::is_overloaded(int trunk) const {
  return peak_load(trunk) >
         static_cast<double>(trunks_[trunk].routes.size()) * model_->capacity * tolerance;
}

bool Design::overloads_a_router() const {
  for (int node = 0; node < model_->nodes(); ++node) {
    if (std::ranges::max(arriving_.row(node)) > model_->routers[node].most * tolerance) return true;
  }
  return false;
}

double Design::arrival_surcharge(int node, int demand, double share) const {
  const Allowance& router = model_->routers[node];
  if (router.most == unlimited) return 0;
  double excess = 0;
  for (int period = 0; period < model_->periods; ++period) {
    const double after = arriving_(node, period) + share * model_->loads(demand, period);
    if (after > router.most * leeway) return unlimited;
    excess += router.excess(after) - router.excess(arriving_(node, period));
  }
  return model_->hop_cost * (model_->steepness - 1) * excess / model_->periods;
}

double Design::passing_surcharge(int node) const {
  const Allowance& size = model_->switches[node];
  return model_->switch_cost * (model_->steepness - 1) *
         (size.excess(passing_[node] + 1) - size.excess(passing_[node]));
}

}  // namespace lambdaplan::carriage
