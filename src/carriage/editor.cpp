#include "carriage/editor.hpp"

#include <algorithm>

namespace lambdaplan::carriage {

Editor::Editor(const Model& problem, const Guide& prices, const Baseline* baseline, Random stream,
               const optim::Monitor& monitor)
    : model(problem),
      guide(prices),
      design(problem, baseline),
      random(stream),
      lighter(model, guide, design, random, baseline),
      router(model, guide, design, lighter, random, monitor) {}

double Editor::energy() const {
  const double waiting =
      static_cast<double>(design.waiting().size()) + design.waiting_volume() / model.capacity;
  constexpr double fine = 20;
  return design.cost() + change_price * design.changes() + fine * model.money_scale * waiting;
}

Chain Editor::rivals_of(int demand) {
  const Traffic& traffic = model.traffic[demand];
  Chain rivals;
  for (int draws = random.below(12); draws > 0; --draws) {
    // What keeps a demand waiting may lie anywhere.
    const bool anywhere = design.pieces(demand).empty() && random.chance(0.5);
    const std::vector<int>& trunks = anywhere ? design.leaving(random.below(model.nodes()))
                                     : random.chance(0.5) ? design.leaving(traffic.source)
                                                          : design.entering(traffic.target);
    if (trunks.empty()) continue;
    const std::vector<int>& riders = design.trunk(random.pick(trunks)).riders;
    if (!riders.empty()) rivals.push_back(random.pick(riders));
  }
  return rivals;
}

void Editor::eject(int demand) {
  for (const Design::Piece& piece : design.pieces(demand)) {
    touched_.insert(touched_.end(), piece.chain.begin(), piece.chain.end());
  }
  design.drop(demand);
  ejected_.emplace_back(0, demand);
}

void Editor::relieve(int trunk) {
  for (const int id : {trunk, design.trunk(trunk).twin}) {
    if (id == Design::none) continue;
    const Design::Trunk& shrunk = design.trunk(id);
    while (!shrunk.riders.empty() && (shrunk.routes.empty() || design.is_overloaded(id))) {
      eject(random.pick(shrunk.riders));
    }
  }
}

bool Editor::close(int trunk) {
  const Design::Trunk& lit = design.trunk(trunk);
  if (std::ssize(lit.routes) <= lit.fixed) return false;
  design.darken(trunk, lit.fixed + random.below(lit.routes.size() - lit.fixed));
  relieve(trunk);
  return true;
}

int Editor::open(int source, int target, std::size_t most_closed) {
  if (!design.can_start(source) || !design.can_end(target) ||
      design.parallel(source, target) >= model.most_parallel(source, target)) {
    return Design::none;
  }
  const int trunk = design.trunk_for(source, target);
  displaced_.clear();
  const bool forces = most_closed > 0 && random.chance(0.3);
  if ((forces || !lighter.light(trunk)) && !lighter.light_forcing(trunk, most_closed, displaced_)) {
    return Design::none;
  }
  for (const int id : displaced_) relieve(id);
  opened_.push_back(trunk);
  return trunk;
}

void Editor::recreate(const Attitude& attitude, double disorder) {
  // Where a lightpath costs nothing, it can wait to see whether it is used again.
  const bool is_costly = !model.has_free_lightpaths();
  for (std::size_t index = 0; index < touched_.size() && is_costly; ++index) {
    if (std::ranges::count(opened_, touched_[index]) == 0) design.close_if_idle(touched_[index]);
  }
  for (auto& [key, demand] : ejected_) {
    key = -(model.traffic[demand].peak + disorder * model.capacity * random.uniform());
  }
  std::ranges::sort(ejected_);
  for (const auto& [key, demand] : ejected_) {
    if (design.pieces(demand).empty()) router.place(demand, attitude);
  }
  for (const int trunk : touched_) design.close_if_idle(trunk);
  for (const int trunk : opened_) design.close_if_idle(trunk);
  clear();
}

void Editor::clear() {
  ejected_.clear();
  touched_.clear();
  opened_.clear();
}

void Editor::route_waiting(const Attitude& attitude) {
  std::vector<int> waiting = design.waiting();
  std::ranges::stable_sort(waiting, std::greater(),
                           [&](int demand) { return model.traffic[demand].peak; });
  for (const int demand : waiting) {
    router.place(demand, attitude);
    design.forget();
  }
}

}  // namespace lambdaplan::carriage
