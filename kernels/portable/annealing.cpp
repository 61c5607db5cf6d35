#include <cmath>

#include "kernels/portable/kernels.hpp"

namespace lambdaplan::kernels::LAMBDAPLAN_BACKEND {
namespace {

/// With fewer, too many flows decide on room that others take.
constexpr int flow_batches = 4;
constexpr int full_load = 1 << 24;
constexpr int noise_levels = 1024;
/// In place of a lightpath.
constexpr int to_be_lit = -2;

struct Lightpath {
  int source;
  int target;
  int riders;
  /// In the lists of those that leave its source, enter its target, and join the same pair.
  int place_leaving;
  int place_entering;
  int next_parallel;
};

/// Each node's lightpaths in one direction.
struct PortLists {
  [[nodiscard]] LAMBDAPLAN_STEP int* of(int node) const { return &lightpath[first[node]]; }
  [[nodiscard]] LAMBDAPLAN_STEP int free(int node) const {
    return first[node + 1] - first[node] - used[node];
  }

  Span<int> first;
  Span<int> used;
  Span<int> lightpath;
};

/// `hops` of a flow's lightpaths, from `first_hop` on, give way to one or two others.
struct Reroute {
  int first_hop;
  int hops;
  /// The stretch's target if there is one lightpath.
  int via;
  int onto[2];
};

struct AnnealingState {
  [[nodiscard]] LAMBDAPLAN_STEP int* chain(int flow) const { return &ridden[flow * stride]; }

  int nodes;
  int periods;
  int stride;
  Span<FlowNetwork::Site> sites;
  Span<float> charge;
  Span<float> hop_cost;
  Span<int> flow_load;
  /// Gumbel's distribution, with which the least noisy cost is a draw from Boltzmann's.
  Span<float> gumbel;

  Span<int> hops;
  Span<int> ridden;
  Span<Lightpath> lightpaths;
  Span<int> load;
  /// Those that are dark, after their count.
  Span<int> dark;
  PortLists leaving;
  PortLists entering;
  Span<int> first_parallel;
  /// By node and period.
  Span<long long> intake;
  Span<Reroute> reroutes;
};

struct FlowBatch {
  int first;
  int size;
  int stride;
  Annealing::Heat heat;
  std::uint32_t seed;
};

LAMBDAPLAN_STEP bool has_room(const AnnealingState& state, int lightpath, int flow) {
  for (int period = 0; period < state.periods; ++period) {
    if (state.load[lightpath * state.periods + period] +
            state.flow_load[flow * state.periods + period] >
        full_load)
      return false;
  }
  return true;
}

/// What one flow would pay for each way across a stretch of its chain, if it left that stretch.
class Stretch {
 public:
  LAMBDAPLAN_STEP Stretch(const AnnealingState& state, Annealing::Heat heat, int flow,
                          std::uint32_t bits)
      : state_(state), heat_(heat), flow_(flow), bits_(bits) {
    const int hops = state.hops[flow];
    best_.hops = hops > 1 && draw() % 4 != 0 ? 2 : 1;
    best_.first_hop = as_index(draw(), hops - best_.hops + 1);
    first_ = state.chain(flow)[best_.first_hop];
    last_ = state.chain(flow)[best_.first_hop + best_.hops - 1];
    source_ = state.lightpaths[first_].source;
    target_ = state.lightpaths[last_].target;
    lone_ = weight(to_be_lit, 1);
  }

  /// It has no hops if the flow stays.
  LAMBDAPLAN_STEP Reroute best() {
    const bool may_start =
        state_.leaving.free(source_) > 0 || state_.lightpaths[first_].riders == 1;
    const bool may_end = state_.entering.free(target_) > 0 || state_.lightpaths[last_].riders == 1;
    const Hop direct = cheapest(source_, target_, may_start && may_end);
    least_ = direct.cost + heat_.temperature * state_.gumbel[draw() % noise_levels];
    best_.via = target_;
    best_.onto[0] = best_.onto[1] = direct.lightpath;
    if (state_.hops[flow_] - best_.hops + 2 <= state_.stride) try_two_hops(may_start, may_end);
    if (best_.onto[0] == first_ && best_.onto[1] == last_) best_.hops = 0;
    return best_;
  }

 private:
  struct Hop {
    float cost;
    int lightpath;
  };

  LAMBDAPLAN_STEP std::uint32_t draw() { return noise(bits_, draws_++); }

  /// The share of its charge that a lightpath counts for, with so many times the flow added.
  [[nodiscard]] LAMBDAPLAN_STEP float weight(int lightpath, int times) const {
    int peak = 0;
    float sum = 0;
    for (int period = 0; period < state_.periods; ++period) {
      const int load = (lightpath < 0 ? 0 : state_.load[lightpath * state_.periods + period]) +
                       times * state_.flow_load[flow_ * state_.periods + period];
      peak = std::max(peak, load);
      sum += static_cast<float>(load);
    }
    const float fill =
        (static_cast<float>(peak) + sum / static_cast<float>(state_.periods)) * (0.5F / full_load);
    return peak == 0 ? 0 : fill * (1 + heat_.softness) / (fill + heat_.softness);
  }

  [[nodiscard]] LAMBDAPLAN_STEP Hop joining(int lightpath) const {
    const bool is_own = lightpath == first_ || lightpath == last_;
    if (!is_own && !has_room(state_, lightpath, flow_)) return {far, lightpath};
    const Lightpath& lit = state_.lightpaths[lightpath];
    const int before = is_own ? -1 : 0;
    return {state_.charge[lit.source * state_.nodes + lit.target] *
                (weight(lightpath, before + 1) - weight(lightpath, before)),
            lightpath};
  }

  [[nodiscard]] LAMBDAPLAN_STEP Hop lighting(int source, int target) const {
    return {state_.charge[source * state_.nodes + target] * lone_, to_be_lit};
  }

  [[nodiscard]] LAMBDAPLAN_STEP Hop cheapest(int source, int target, bool may_light) const {
    Hop best = may_light ? lighting(source, target) : Hop{far, to_be_lit};
    for (int id = state_.first_parallel[source * state_.nodes + target]; id != none;
         id = state_.lightpaths[id].next_parallel) {
      const Hop hop = joining(id);
      if (hop.cost <= best.cost) best = hop;
    }
    return best;
  }

  /// Of changing lightpath at a node, which the rest of the chain must not pass.
  [[nodiscard]] LAMBDAPLAN_STEP float arrival(int node) const {
    const bool is_own = best_.hops == 2 && node == state_.lightpaths[first_].target;
    for (int hop = 0; hop < state_.hops[flow_] && !is_own; ++hop) {
      const Lightpath& lit = state_.lightpaths[state_.chain(flow_)[hop]];
      if (lit.source == node || lit.target == node) return far;
    }
    const FlowNetwork::Site& site = state_.sites[node];
    float excess = 0;
    for (int period = 0; period < state_.periods && site.most_intake < far; ++period) {
      const float own =
          static_cast<float>(state_.flow_load[flow_ * state_.periods + period]) / full_load;
      const float after =
          static_cast<float>(state_.intake[node * state_.periods + period]) / full_load +
          (is_own ? 0 : own);
      if (after > site.most_intake && !is_own) return far;
      excess += std::max(0.0F, std::min(own, after - site.free_intake));
    }
    return excess * site.excess_cost;
  }

  LAMBDAPLAN_STEP void consider(int via, float cost, Hop first, Hop second) {
    cost += first.cost + second.cost;
    if (cost >= least_) return;
    cost += arrival(via);
    if (cost >= least_) return;
    least_ = cost;
    best_.via = via;
    best_.onto[0] = first.lightpath;
    best_.onto[1] = second.lightpath;
  }

  LAMBDAPLAN_STEP float noisy_hop() {
    return state_.hop_cost[flow_] + heat_.temperature * state_.gumbel[draw() % noise_levels];
  }

  /// Two new lightpaths are no better than one.
  LAMBDAPLAN_STEP void try_two_hops(bool may_start, bool may_end) {
    for (int place = 0; place < state_.leaving.used[source_]; ++place) {
      const int id = state_.leaving.of(source_)[place];
      const int via = state_.lightpaths[id].target;
      const float cost = noisy_hop();
      const bool may_light = may_end && state_.leaving.free(via) > 0;
      const bool is_joined = state_.first_parallel[via * state_.nodes + target_] != none;
      if (via == target_ || cost + (is_joined   ? 0
                                    : may_light ? lighting(via, target_).cost
                                                : far) >=
                                least_)
        continue;
      const Hop first = joining(id);
      if (cost + first.cost < least_) consider(via, cost, first, cheapest(via, target_, may_light));
    }
    for (int place = 0; place < state_.entering.used[target_] && may_start; ++place) {
      const int id = state_.entering.of(target_)[place];
      const int via = state_.lightpaths[id].source;
      const float cost = noisy_hop();
      const Hop first = lighting(source_, via);
      if (cost + first.cost < least_ && state_.entering.free(via) > 0)
        consider(via, cost, first, joining(id));
    }
  }

  const AnnealingState& state_;
  Annealing::Heat heat_;
  int flow_;
  std::uint32_t bits_;
  std::uint32_t draws_ = 0;
  /// The stretch's own lightpaths, and its ends.
  int first_;
  int last_;
  int source_;
  int target_;
  /// The weight of a lightpath with this flow alone.
  float lone_;
  float least_ = far;
  Reroute best_{};
};

LAMBDAPLAN_STEP void propose_reroute(int offset, const AnnealingState& state,
                                     const FlowBatch& batch) {
  const int flow = batch.first + offset * batch.stride;
  state.reroutes[offset] = Stretch(state, batch.heat, flow, noise(batch.seed, flow)).best();
}

LAMBDAPLAN_STEP void connect(const AnnealingState& state, int id, int source, int target) {
  int& first = state.first_parallel[source * state.nodes + target];
  const Lightpath lit{
      source, target, 0, state.leaving.used[source]++, state.entering.used[target]++, first};
  state.lightpaths[id] = lit;
  first = state.leaving.of(source)[lit.place_leaving] =
      state.entering.of(target)[lit.place_entering] = id;
}

LAMBDAPLAN_STEP void darken(const AnnealingState& state, int id) {
  const Lightpath lit = state.lightpaths[id];
  const int out = state.leaving.of(lit.source)[lit.place_leaving] =
      state.leaving.of(lit.source)[--state.leaving.used[lit.source]];
  const int in = state.entering.of(lit.target)[lit.place_entering] =
      state.entering.of(lit.target)[--state.entering.used[lit.target]];
  state.lightpaths[out].place_leaving = lit.place_leaving;
  state.lightpaths[in].place_entering = lit.place_entering;
  int* link = &state.first_parallel[lit.source * state.nodes + lit.target];
  while (*link != id) link = &state.lightpaths[*link].next_parallel;
  *link = lit.next_parallel;
  state.dark[++state.dark[0]] = id;
}

LAMBDAPLAN_STEP void ride(const AnnealingState& state, int flow, int id, int sign) {
  Lightpath& lit = state.lightpaths[id];
  lit.riders += sign;
  for (int period = 0; period < state.periods; ++period) {
    const int load = sign * state.flow_load[flow * state.periods + period];
    state.load[id * state.periods + period] += load;
    state.intake[lit.target * state.periods + period] += load;
  }
}

/// The flow has left its stretch, whose lightpaths `own` are still lit.
LAMBDAPLAN_STEP bool still_fits(const AnnealingState& state, int flow, int id, int source,
                                int target, const int (&own)[2]) {
  for (int period = 0; period < state.periods && target != state.lightpaths[own[1]].target;
       ++period) {
    const long long after = state.intake[target * state.periods + period] +
                            state.flow_load[flow * state.periods + period];
    if (static_cast<float>(after) / full_load > state.sites[target].most_intake) return false;
  }
  if (id != to_be_lit) {
    const Lightpath& lit = state.lightpaths[id];
    return (lit.riders > 0 || id == own[0] || id == own[1]) && lit.source == source &&
           lit.target == target && has_room(state, id, flow);
  }
  const Lightpath& first = state.lightpaths[own[0]];
  const Lightpath& last = state.lightpaths[own[1]];
  return (state.leaving.free(source) > 0 || (first.source == source && first.riders == 0)) &&
         (state.entering.free(target) > 0 || (last.target == target && last.riders == 0));
}

LAMBDAPLAN_STEP void reroute(const AnnealingState& state, int flow, Reroute move) {
  int* const stretch = state.chain(flow) + move.first_hop;
  const int own[2] = {stretch[0], stretch[move.hops - 1]};
  const int stops[3] = {state.lightpaths[own[0]].source, move.via, state.lightpaths[own[1]].target};
  const int hops = move.via == stops[2] ? 1 : 2;
  for (int hop = 0; hop < move.hops; ++hop) ride(state, flow, own[hop], -1);
  bool fits = true;
  for (int hop = 0; hop < hops; ++hop)
    fits = fits && still_fits(state, flow, move.onto[hop], stops[hop], stops[hop + 1], own);
  if (!fits) {
    for (int hop = 0; hop < move.hops; ++hop) ride(state, flow, own[hop], 1);
    return;
  }
  for (int hop = 0; hop < move.hops; ++hop) {
    if (state.lightpaths[own[hop]].riders == 0 && own[hop] != move.onto[0] &&
        own[hop] != move.onto[hops - 1])
      darken(state, own[hop]);
  }
  const int rest = state.hops[flow] - move.first_hop - move.hops;
  for (int hop = 0; hop < rest; ++hop) {
    const int moved = hops > move.hops ? rest - 1 - hop : hop;
    stretch[hops + moved] = stretch[move.hops + moved];
  }
  state.hops[flow] += hops - move.hops;
  for (int hop = 0; hop < hops; ++hop) {
    stretch[hop] = move.onto[hop] == to_be_lit ? state.dark[state.dark[0]--] : move.onto[hop];
    if (move.onto[hop] == to_be_lit) connect(state, stretch[hop], stops[hop], stops[hop + 1]);
    ride(state, flow, stretch[hop], 1);
  }
}

LAMBDAPLAN_STEP void make_reroutes(int /*only*/, const AnnealingState& state,
                                   const FlowBatch& batch) {
  for (int offset = 0; offset < batch.size; ++offset) {
    if (state.reroutes[offset].hops > 0)
      reroute(state, batch.first + offset * batch.stride, state.reroutes[offset]);
  }
}

LAMBDAPLAN_STEP void take_plan(int /*only*/, const AnnealingState& state, const Span<int>& pairs) {
  for (int id = 0; id < pairs.size; ++id)
    connect(state, id, pairs[id] / state.nodes, pairs[id] % state.nodes);
  for (int flow = 0; flow < state.hops.size; ++flow) {
    for (int hop = 0; hop < state.hops[flow]; ++hop) ride(state, flow, state.chain(flow)[hop], 1);
  }
  for (int id = 0; id < state.lightpaths.size; ++id) {
    if (id >= pairs.size) {
      state.dark[++state.dark[0]] = id;
    } else if (state.lightpaths[id].riders == 0) {
      darken(state, id);
    }
  }
}

class BatchAnnealing final : public Annealing {
 public:
  explicit BatchAnnealing(const Platform& platform) : machine_(platform) {}

  void load(const FlowNetwork& network, const FlowPlan& start) override {
    const auto flows = static_cast<int>(start.hops.size());
    state_.nodes = static_cast<int>(network.sites.size());
    state_.periods = network.periods;
    state_.stride = start.stride;
    machine_.upload(network.sites, state_.sites);
    machine_.upload(network.charge, state_.charge);
    machine_.upload(network.hop_cost, state_.hop_cost);
    std::vector<int> loads(network.load.size());
    std::transform(network.load.begin(), network.load.end(), loads.begin(),
                   [](double load) { return static_cast<int>(std::ceil(load * full_load)); });
    machine_.upload(loads, state_.flow_load);
    std::vector<float> gumbel(noise_levels);
    for (int level = 0; level < noise_levels; ++level)
      gumbel[level] = static_cast<float>(std::log(-std::log((level + 0.5) / noise_levels)));
    machine_.upload(gumbel, state_.gumbel);

    make_lists(network, &FlowNetwork::Site::transmitters, state_.leaving);
    make_lists(network, &FlowNetwork::Site::receivers, state_.entering);
    const int most = state_.leaving.lightpath.size;
    machine_.assign(state_.lightpaths, most, Lightpath{});
    machine_.assign(state_.load, most * network.periods, 0);
    machine_.assign(state_.dark, most + 1, 0);
    machine_.assign(state_.first_parallel, state_.charge.size, int{none});
    machine_.assign(state_.intake, state_.nodes * network.periods, 0LL);
    machine_.resize(state_.reroutes, flows);
    machine_.upload(start.hops, state_.hops);
    machine_.upload(start.ridden, state_.ridden);
    machine_.upload(start.pair, pairs_);
    machine_.each<take_plan>(1, state_, pairs_);
  }

  void sweep(int sweeps, Heat heat, std::uint32_t seed) override {
    const int flows = state_.hops.size;
    for (int done = 0; done < sweeps; ++done) {
      // The stride varies, so that no two flows always decide together.
      const int stride = std::min(flow_batches + done % 2, flows);
      for (FlowBatch batch{0, 0, stride, heat, seed + done}; batch.first < stride; ++batch.first) {
        batch.size = (flows - batch.first + stride - 1) / stride;
        machine_.long_each<propose_reroute>(batch.size, state_, batch);
        machine_.each<make_reroutes>(1, state_, batch);
      }
    }
  }

  FlowPlan plan() override {
    FlowPlan found{
        {}, state_.stride, machine_.download(state_.hops), machine_.download(state_.ridden)};
    for (const Lightpath& lit : machine_.download(state_.lightpaths))
      found.pair.push_back(lit.source * state_.nodes + lit.target);
    return found;
  }

 private:
  void make_lists(const FlowNetwork& network, int FlowNetwork::Site::*ports, PortLists& lists) {
    std::vector<int> first{0};
    for (const FlowNetwork::Site& site : network.sites) first.push_back(first.back() + site.*ports);
    machine_.upload(first, lists.first);
    machine_.assign(lists.used, state_.nodes, 0);
    machine_.resize(lists.lightpath, first.back());
  }

  Machine machine_;
  AnnealingState state_{};
  Span<int> pairs_;
};

}  // namespace

std::unique_ptr<Annealing> make_annealing(const Platform& platform) {
  return std::make_unique<BatchAnnealing>(platform);
}

}  // namespace lambdaplan::kernels::LAMBDAPLAN_BACKEND
