#include <cmath>

#include "kernels/portable/kernels.hpp"

namespace lambdaplan::kernels::LAMBDAPLAN_BACKEND {
namespace {

constexpr int knapsack_units = 1 << 24;
constexpr int most_candidates = 1024;
constexpr int most_packed = 32;
/// In candidates looked at, times the periods. A step can do with a good knapsack, but a proof
/// needs the best.
constexpr int effort_to_steer = 60'000;
constexpr int effort_to_prove = 10'000'000;
/// The direction is a running mean of subgradients, since one alone zigzags.
constexpr float newest_subgradient = 0.3F;

struct KnapsackState {
  int nodes;
  int periods;
  Span<KnapsackNetwork::Flow> flows;
  /// Rounded down.
  Span<int> load;
  /// By flow: the mean of its loads.
  Span<float> size;
  Span<float> charge;
  Span<int> copies;
  Span<float> worth;
  /// At node * flows + flow. `entry` is the potential less the cost of arriving.
  Span<float> arrival;
  Span<float> potential;
  Span<float> entry;
  Span<float> direction;
  Span<int> surplus;
};

/// Branch and bound. The sizes of flows that fit add up to 1 at most, so no way to fill the rest
/// beats the best rate that is left.
class Knapsack {
 public:
  LAMBDAPLAN_STEP Knapsack(const KnapsackState& state, int pair)
      : worth(state.charge[pair]),
        state_(state),
        leaving_(&state.potential[pair / state.nodes * state.flows.size]),
        entering_(&state.entry[pair % state.nodes * state.flows.size]) {}

  /// Says whether the result is sure to be the best.
  LAMBDAPLAN_STEP bool solve(int effort) {
    const bool has_all = list_candidates();
    sort_candidates();
    return search(effort) && has_all;
  }

  float worth;
  int packed = 0;
  int flows[most_packed];

 private:
  struct Candidate {
    float rate;
    int flow;
  };

  [[nodiscard]] LAMBDAPLAN_STEP float offer(int flow) const {
    return entering_[flow] - leaving_[flow];
  }

  /// Most flows fail the test, so it is first made on a whole block, in vectors.
  template <class Test, class Body>
  LAMBDAPLAN_STEP void for_flows(const Test& test, const Body& body) const {
    constexpr int block = 16;
    for (int first = 0; first < state_.flows.size; first += block) {
      const int end = std::min(state_.flows.size, first + block);
      if (end - first == block) {
        int passed = 0;
        for (int lane = 0; lane < block; ++lane) passed |= static_cast<int>(test(first + lane));
        if (passed == 0) continue;
      }
      for (int flow = first; flow < end; ++flow) {
        if (test(flow)) body(flow);
      }
    }
  }

  /// To beat the charge, the flows must together offer more than their shares of it.
  LAMBDAPLAN_STEP bool list_candidates() {
    const float charge = worth;
    const auto gain = [&](int flow) { return offer(flow) - charge * state_.size[flow]; };
    float all_gains = 0;
    float top_rate = 0;
    for_flows([&](int flow) { return gain(flow) > 0; },
              [&](int flow) {
                all_gains += gain(flow);
                top_rate = std::max(top_rate, gain(flow) / state_.size[flow]);
              });
    if (all_gains == 0) return true;
    bool has_all = true;
    for_flows(
        [&](int flow) {
          const float others = std::min(all_gains, top_rate * (1 - state_.size[flow]));
          return std::min(offer(flow), gain(flow) + others) > 0;
        },
        [&](int flow) {
          has_all = listed_ < most_candidates;
          if (has_all) candidates_[listed_++] = {offer(flow) / state_.size[flow], flow};
        });
    return has_all;
  }

  /// Shell's method, which a device can run.
  LAMBDAPLAN_STEP void sort_candidates() {
    for (int gap = 121; gap > 0; gap /= 3) {
      for (int next = gap; next < listed_; ++next) {
        const Candidate moved = candidates_[next];
        int place = next;
        for (; place >= gap && candidates_[place - gap].rate < moved.rate; place -= gap)
          candidates_[place] = candidates_[place - gap];
        candidates_[place] = moved;
      }
    }
  }

  [[nodiscard]] LAMBDAPLAN_STEP bool fits(int flow) const {
    int least = 0;
    for (int period = 0; period < state_.periods; ++period)
      least |= room_[period] - state_.load[flow * state_.periods + period];
    return least >= 0;
  }

  LAMBDAPLAN_STEP void pack(int flow, int sign) {
    for (int period = 0; period < state_.periods; ++period)
      room_[period] -= sign * state_.load[flow * state_.periods + period];
  }

  LAMBDAPLAN_STEP bool search(int effort) {
    struct Level {
      int next;
      float offered;
      float size_left;
    };
    for (int period = 0; period < state_.periods; ++period)
      room_[period] = static_cast<int>(KnapsackNetwork::capacity * knapsack_units);
    Level above[most_packed];
    int depth = 0;
    for (Level level{0, 0, 1}; effort > 0; effort -= state_.periods) {
      if (level.next == listed_ ||
          level.offered + level.size_left * candidates_[level.next].rate <= worth) {
        if (depth == 0) return true;
        level = above[--depth];
        pack(candidates_[level.next - 1].flow, -1);
        continue;
      }
      const int flow = candidates_[level.next++].flow;
      if (!fits(flow)) continue;
      if (depth == most_packed) return false;
      above[depth++] = level;
      pack(flow, 1);
      level.offered += offer(flow);
      level.size_left -= state_.size[flow];
      if (level.offered <= worth) continue;
      worth = level.offered;
      for (packed = 0; packed < depth; ++packed)
        flows[packed] = candidates_[above[packed].next - 1].flow;
    }
    return false;
  }

  const KnapsackState& state_;
  const float* leaving_;
  const float* entering_;
  int listed_ = 0;
  Candidate candidates_[most_candidates];
  int room_[KnapsackNetwork::most_periods];
};

LAMBDAPLAN_STEP void fill_knapsack(int pair, const KnapsackState& state) {
  if (state.charge[pair] == far) return;
  Knapsack knapsack(state, pair);
  knapsack.solve(effort_to_steer);
  for (int index = 0; index < knapsack.packed; ++index) {
    const int flow = knapsack.flows[index];
    add_to(state.surplus[pair % state.nodes * state.flows.size + flow], state.copies[pair]);
    add_to(state.surplus[pair / state.nodes * state.flows.size + flow], -state.copies[pair]);
  }
}

LAMBDAPLAN_STEP void value_knapsack(int pair, const KnapsackState& state) {
  Knapsack knapsack(state, pair);
  state.worth[pair] = far;
  if (state.charge[pair] < far && knapsack.solve(effort_to_prove))
    state.worth[pair] = knapsack.worth;
}

LAMBDAPLAN_STEP void move_potential(int cell, const KnapsackState& state, float length) {
  const KnapsackNetwork::Flow& flow = state.flows[cell % state.flows.size];
  const int node = cell / state.flows.size;
  const int due = static_cast<int>(node == flow.target) - static_cast<int>(node == flow.source);
  float& direction = state.direction[cell];
  direction += newest_subgradient * (static_cast<float>(due - state.surplus[cell]) - direction);
  state.surplus[cell] = 0;
  state.potential[cell] += length * flow.mobility * direction;
  state.entry[cell] = state.potential[cell] - state.arrival[cell];
}

class KnapsackAscent final : public Knapsacks {
 public:
  explicit KnapsackAscent(const Platform& platform) : machine_(platform) {}

  void load(const KnapsackNetwork& network) override {
    state_.nodes = network.nodes;
    state_.periods = network.periods;
    std::vector<int> loads;
    std::vector<float> sizes(network.flows.size());
    for (const double load : network.load) {
      sizes[loads.size() / network.periods] += static_cast<float>(load / network.periods);
      loads.push_back(static_cast<int>(load * knapsack_units));
    }
    std::vector<float> entries(network.potential.size());
    std::transform(network.potential.begin(), network.potential.end(), network.arrival.begin(),
                   entries.begin(), std::minus<>());
    machine_.upload(network.flows, state_.flows);
    machine_.upload(loads, state_.load);
    machine_.upload(sizes, state_.size);
    machine_.upload(network.charge, state_.charge);
    machine_.upload(network.copies, state_.copies);
    machine_.upload(network.arrival, state_.arrival);
    machine_.upload(network.potential, state_.potential);
    machine_.upload(entries, state_.entry);
    machine_.resize(state_.worth, state_.charge.size);
    machine_.assign(state_.direction, state_.potential.size, 0.0F);
    machine_.assign(state_.surplus, state_.potential.size, 0);
  }

  void ascend(int steps, float length) override {
    for (int step = 0; step < steps; ++step) {
      machine_.long_each<fill_knapsack>(state_.charge.size, state_);
      machine_.each<move_potential>(state_.potential.size, state_, length);
    }
  }

  Prices prices() override {
    machine_.long_each<value_knapsack>(state_.charge.size, state_);
    return {machine_.download(state_.potential), machine_.download(state_.worth)};
  }

 private:
  Machine machine_;
  KnapsackState state_{};
};

}  // namespace

std::unique_ptr<Knapsacks> make_knapsacks(const Platform& platform) {
  return std::make_unique<KnapsackAscent>(platform);
}

}  // namespace lambdaplan::kernels::LAMBDAPLAN_BACKEND
