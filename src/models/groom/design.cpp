#include "models/groom/design.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace lambdaplan::groom {
namespace {

/// In hops of detour. A long lightpath is harder to move than a short one.
float moving_penalty(std::size_t hops) { return 3 + static_cast<float>(hops); }
constexpr float shielded_penalty = 1e6F;

void erase_unordered(std::vector<int>& items, int item) {
  *std::ranges::find(items, item) = items.back();
  items.pop_back();
}

template <class Items>
std::span<const int> as_span(const Items& items) {
  return {items.data(), items.size()};
}

}  // namespace

Design::Design(const Data& data)
    : data_(&data),
      usable_capacity_(data.capacity * (1 + 1e-9)),
      smallest_size_(data.capacity),
      spectrum_(data.fibres, data.fibres.wavelengths),
      leaving_(data.nodes()),
      entering_(data.nodes()),
      pairs_(data.nodes(), data.nodes(),
             {.smallest_rejected = std::numeric_limits<float>::infinity()}),
      open_{{data.nodes(), data.nodes()}, {data.nodes(), data.nodes()}},
      waiting_(open_) {
  for (const Flows& flows : data.flows) {
    service_.push_back({flows.count, none});
    smallest_size_ = std::min(smallest_size_, flows.size);
  }
  for (const Commodity& commodity : data.commodities) {
    refresh_waiting(commodity.source, commodity.target);
  }
}

int Design::light(int source, int target) {
  while (is_lit(next_id_)) ++next_id_;
  const int id = next_id_;
  record(Kind::ports, id, 1, 0, std::array{source, target});
  return id;
}

void Design::darken(int id) {
  if (spectrum_.laid(id)) lift(id);
  record(Kind::ports, id, -1, 0, std::array{lights_[id].source, lights_[id].target});
}

void Design::lay(int id, const OpticalPath& path) {
  record(Kind::path, id, 1, path.wavelength, as_span(path.arcs));
}

void Design::lift(int id) {
  record(Kind::path, id, -1, spectrum_.path(id).wavelength, as_span(spectrum_.path(id).arcs));
}

void Design::carry(int flows, int count, const Chain& chain) {
  record(Kind::flows, flows, count, 0, as_span(chain));
}

void Design::drop(int bundle, int count) {
  record(Kind::flows, bundles_[bundle].flows, -count, 0, as_span(bundles_[bundle].chain));
}

void Design::shield(int id, bool shielded) {
  spectrum_.set_penalty(
      id, shielded ? shielded_penalty : moving_penalty(spectrum_.path(id).arcs.size()));
}

void Design::record(Kind kind, int subject, int change, int wavelength, Items items) {
  edits_.push_back({kind, subject, change, wavelength, static_cast<int>(items_.size()),
                    static_cast<int>(items.size())});
  for (const int item : items) items_.push_back(item);
  apply(edits_.back(), change);
}

void Design::roll_back(std::size_t mark) {
  for (; edits_.size() > mark; edits_.pop_back()) {
    apply(edits_.back(), -edits_.back().change);
    items_.resize(edits_.back().first_item);
  }
}

void Design::forget() {
  edits_.clear();
  items_.clear();
}

void Design::apply(const Edit& edit, int change) {
  const Items items = std::span(items_).subspan(edit.first_item, edit.items);
  if (edit.kind == Kind::flows) {
    change_flows(edit.subject, change, items);
  } else if (edit.kind == Kind::path) {
    change_path(edit.subject, change, edit.wavelength, items);
  } else if (change > 0) {
    connect(edit.subject, items[0], items[1]);
  } else {
    disconnect(edit.subject);
  }
}

bool Design::can_light(int source, int target) const {
  return has_transmitter(source) && has_receiver(target) &&
         parallel(source, target) < data_->most_parallel(source, target);
}

int Design::fitting(double size, const Chain& chain, int wanted) const {
  double least_room = usable_capacity_;
  for (const int id : chain) least_room = std::min(least_room, room(id));
  return static_cast<int>(std::min<double>(wanted, least_room / size));
}

void Design::connect(int id, int source, int target) {
  if (id >= std::ssize(lights_)) {
    lights_.resize(id + 1);
    place_in_lit_.resize(id + 1);
  }
  Pair& pair = pairs_(source, target);
  Light& light = lights_[id];
  light.source = source;
  light.target = target;
  light.load = 0;
  light.next_parallel = std::exchange(pair.first, id);
  ++pair.count;
  place_in_lit_[id] = static_cast<int>(lit_.size());
  lit_.push_back(id);
  leaving_[source].push_back(id);
  entering_[target].push_back(id);
  refresh_room(source, target);
  profit_ -= data_->port_cost(source, target);
}

void Design::disconnect(int id) {
  const int source = std::exchange(lights_[id].source, none);
  const int target = lights_[id].target;
  Pair& pair = pairs_(source, target);
  int* link = &pair.first;
  while (*link != id) link = &lights_[*link].next_parallel;
  *link = lights_[id].next_parallel;
  place_in_lit_[lit_.back()] = place_in_lit_[id];
  lit_[place_in_lit_[id]] = lit_.back();
  lit_.pop_back();
  erase_unordered(leaving_[source], id);
  erase_unordered(entering_[target], id);
  --pair.count;
  refresh_room(source, target);
  next_id_ = std::min(next_id_, id);
  profit_ += data_->port_cost(source, target);
}

void Design::change_path(int id, int change, int wavelength, Items arcs) {
  for (const int arc : arcs) profit_ -= change * data_->channel_cost[arc];
  if (change > 0) {
    spectrum_.lay(id, {Arcs(arcs.begin(), arcs.end()), wavelength}, moving_penalty(arcs.size()));
  } else {
    spectrum_.lift(id);
  }
}

void Design::change_flows(int flows, int change, Items chain) {
  const Flows& kind = data_->flows[flows];
  int bundle = find_bundle(flows, chain);
  if (bundle == none) bundle = add_bundle(flows, chain);
  bundles_[bundle].count += change;
  if (bundles_[bundle].count == 0) remove_bundle(bundle);
  for (const int id : chain) {
    lights_[id].load += change * kind.size;
    refresh_room(lights_[id].source, lights_[id].target);
  }
  const bool was_served = service_[flows].rejected == 0;
  service_[flows].rejected -= change;
  if (was_served || service_[flows].rejected == 0) refresh_waiting(kind.source, kind.target);
  profit_ += change * kind.earnings(chain.size());
}

int Design::find_bundle(int flows, Items chain) const {
  int id = service_[flows].first_bundle;
  while (id != none && !std::ranges::equal(bundles_[id].chain, chain)) {
    id = bundles_[id].next_of_same_flows;
  }
  return id;
}

int Design::add_bundle(int flows, Items chain) {
  if (spare_bundles_.empty()) {
    spare_bundles_.push_back(static_cast<int>(bundles_.size()));
    bundles_.emplace_back();
  }
  const int id = spare_bundles_.back();
  spare_bundles_.pop_back();
  Bundle& bundle = bundles_[id];
  bundle.flows = flows;
  bundle.count = 0;
  bundle.next_of_same_flows = std::exchange(service_[flows].first_bundle, id);
  bundle.chain.clear();
  for (const int light : chain) {
    bundle.chain.push_back(light);
    lights_[light].riders.push_back(id);
  }
  return id;
}

void Design::remove_bundle(int id) {
  const Bundle& bundle = bundles_[id];
  int* link = &service_[bundle.flows].first_bundle;
  while (*link != id) link = &bundles_[*link].next_of_same_flows;
  *link = bundle.next_of_same_flows;
  for (const int light : bundle.chain) erase_unordered(lights_[light].riders, id);
  spare_bundles_.push_back(id);
}

void Design::refresh_room(int source, int target) {
  Pair& pair = pairs_(source, target);
  double most = 0;
  for (int id = pair.first; id != none; id = lights_[id].next_parallel) {
    most = std::max(most, room(id));
  }
  pair.room = static_cast<float>(most);
  open_.set(source, target, most >= smallest_size_);
}

void Design::refresh_waiting(int source, int target) {
  float smallest = std::numeric_limits<float>::infinity();
  for (auto [flows, end] = data_->flows_between(source, target); flows < end; ++flows) {
    if (rejected(flows) > 0) {
      smallest = std::min(smallest, static_cast<float>(data_->flows[flows].size));
    }
  }
  pairs_(source, target).smallest_rejected = smallest;
  waiting_.set(source, target, smallest != std::numeric_limits<float>::infinity());
}

double Design::extract(Plan& plan) const {
  plan.lightpaths.clear();
  plan.routes.clear();
  double profit = 0;
  std::vector<int> ordered = lit_;
  std::ranges::sort(ordered, {},
                    [&](int id) { return std::tuple(lights_[id].source, lights_[id].target, id); });
  std::vector<int> position(lights_.size());
  for (const int id : ordered) {
    if (lights_[id].riders.empty()) continue;
    position[id] = static_cast<int>(plan.lightpaths.size());
    plan.lightpaths.push_back(data_->fibres.lightpath(spectrum_.path(id)));
    profit -=
        data_->lightpath_cost(lights_[id].source, lights_[id].target, spectrum_.path(id).arcs);
  }
  for (int flows = 0; flows < std::ssize(service_); ++flows) {
    for (int id = first_bundle(flows); id != none; id = bundles_[id].next_of_same_flows) {
      Route& route =
          plan.routes.emplace_back(Route{data_->flows[flows].demand, bundles_[id].count, {}});
      for (const int light : bundles_[id].chain) route.lightpaths.push_back(position[light]);
      profit += route.count * data_->flows[flows].earnings(route.lightpaths.size());
    }
  }
  return profit;
}

}  // namespace lambdaplan::groom
