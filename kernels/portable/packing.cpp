#include "kernels/portable/kernels.hpp"
#include "kernels/relaxation.hpp"

namespace lambdaplan::kernels::LAMBDAPLAN_BACKEND {
namespace {

constexpr int options = Cargo::options;
/// With fewer, too many commodities rush to the same room.
constexpr int batches = 5;
/// Loads are summed as integers.
constexpr float load_unit = 0x1p-32F;

/// What an item has just done, and how much better that looked than to stay.
struct Move {
  int flows;
  int from;
  int to;
  float advantage;
};

/// Every so many commodities, so that neighbours in the list, which share trunks, decide apart.
struct Batch {
  [[nodiscard]] LAMBDAPLAN_STEP int commodity(int offset) const { return first + offset * stride; }

  int first;
  int stride;
  Packing::Climate climate;
  std::uint32_t seed;
};

struct Hold {
  Span<Cargo::Trunk> trunks;
  Span<Cargo::Commodity> commodities;
  Span<int> hop_trunks;
  Span<Cargo::Item> items;
  Span<long long> load;
  /// The marginal cost of each trunk before it is cut off at 0, after an entry for `no_trunk`.
  Span<float> slope;
  /// How far the batch has moved it.
  Span<float> drift;
  Span<Move> moves;
};

LAMBDAPLAN_STEP void add_load(const Hold& hold, const Cargo::Commodity& commodity, int option,
                              float size, int flows) {
  for (int hop = 0; hop < commodity.hops; ++hop) {
    const int trunk = hold.hop_trunks[(commodity.first_hop + hop) * options + option];
    if (trunk == Cargo::no_trunk) break;
    add_to(hold.load[trunk], static_cast<long long>(size / load_unit) * flows);
  }
}

LAMBDAPLAN_STEP void stow(int index, const Hold& hold) {
  const Cargo::Commodity& commodity = hold.commodities[index];
  for (int rank = 0; rank < commodity.items; ++rank) {
    const Cargo::Item& item = hold.items[commodity.first_item + rank];
    for (int option = 0; option < options; ++option) {
      if (item.count[option] > 0) add_load(hold, commodity, option, item.size, item.count[option]);
    }
  }
}

LAMBDAPLAN_STEP float excess_of(const Hold& hold, int trunk) {
  const long long room = static_cast<long long>(hold.trunks[trunk].lightpaths) << 32U;
  return static_cast<float>(hold.load[trunk] - room) * load_unit;
}

LAMBDAPLAN_STEP void weigh_trunk(int index, const Hold& hold, const Batch& batch) {
  float& price = hold.trunks[index].price;
  const float excess = excess_of(hold, index);
  if (batch.first == 0) price = std::max(0.0F, price + batch.climate.price_step * excess);
  hold.slope[index + 1] = price + batch.climate.stiffness * excess;
}

LAMBDAPLAN_STEP void measure_drift(int index, const Hold& hold, const Batch& batch) {
  hold.drift[index] = hold.trunks[index].price + batch.climate.stiffness * excess_of(hold, index) -
                      hold.slope[index + 1];
}

LAMBDAPLAN_STEP void move_flows(const Hold& hold, const Cargo::Commodity& commodity,
                                Cargo::Item& item, int flows, int from, int to) {
  item.count[from] -= flows;
  item.count[to] += flows;
  add_load(hold, commodity, from, item.size, -flows);
  add_load(hold, commodity, to, item.size, flows);
}

/// The slopes along a commodity's options, which follow its own moves.
struct View {
  LAMBDAPLAN_STEP View(const Hold& hold, const Cargo::Commodity& commodity)
      : hops(commodity.hops), trunks(&hold.hop_trunks[commodity.first_hop * options]) {
    for (int cell = 0; cell < hops * options; ++cell) slope[cell] = hold.slope[trunks[cell] + 1];
  }

  LAMBDAPLAN_STEP void shift(int option, float change) {
    for (int hop = 0; hop < hops; ++hop) {
      const int trunk = trunks[hop * options + option];
      if (trunk == Cargo::no_trunk) break;
      for (int row = 0; row < hops * options; row += options) {
        side_by_side(options, [&](int other) {
          slope[row + other] += trunks[row + other] == trunk ? change : 0.0F;
        });
      }
    }
  }

  int hops;
  const int* trunks;
  float slope[Chain::most_hops * options];
};

LAMBDAPLAN_STEP void choose(Move& move, const View& view, const Cargo::Commodity& commodity,
                            float amount, Packing::Climate climate, std::uint32_t bits) {
  const float rise = climate.stiffness * amount;
  float penalty[options] = {};
  for (int row = 0; row < view.hops * options; row += options) {
    side_by_side(options, [&](int option) {
      const float slope = view.slope[row + option];
      const float before = slope > 0 ? slope : 0;
      const float after = slope + rise > 0 ? slope + rise : 0;
      penalty[option] += after * after - before * before;
    });
  }
  const float half_give = 0.5F / climate.stiffness;
  float gain[options];
  side_by_side(options, [&](int option) {
    gain[option] = amount * commodity.margin[option] - penalty[option] * half_give +
                   climate.temperature * as_fraction(noise(bits, option + 2));
  });
  int best = 0;
  float most = gain[0];
  for (int option = 1; option < options; ++option) {
    best = gain[option] > most ? option : best;
    most = std::max(most, gain[option]);
  }
  move.to = best;
  move.advantage = most - gain[move.from];
}

/// Takes some flows of each item off their chain, and puts them on the one that now looks best.
LAMBDAPLAN_STEP void reconsider(int offset, const Hold& hold, const Batch& batch) {
  const Cargo::Commodity& commodity = hold.commodities[batch.commodity(offset)];
  View view(hold, commodity);
  for (int index = commodity.first_item; index < commodity.first_item + commodity.items; ++index) {
    Cargo::Item& item = hold.items[index];
    const std::uint32_t bits = noise(batch.seed, index);
    int flows = 0;
    for (const int count : item.count) flows += count;
    int from = 0;
    int left = as_index(bits, flows);
    for (const int count : item.count) {
      left -= count;
      from += left >= 0 ? 1 : 0;
    }
    Move& move = hold.moves[index];
    move = {1 + as_index(noise(bits, 1), item.count[from] / 4), from, from, 0};
    const float amount = static_cast<float>(move.flows) * item.size;
    view.shift(from, -batch.climate.stiffness * amount);
    choose(move, view, commodity, amount, batch.climate, bits);
    if (index + 1 < commodity.first_item + commodity.items)
      view.shift(move.to, batch.climate.stiffness * amount);
    if (move.to != from) move_flows(hold, commodity, item, move.flows, from, move.to);
  }
}

/// How much dearer the trunks of one option would have been after `share` of the batch's other
/// moves. Trunks that it has in common with the other option make no difference. `rise` is what the
/// move itself did to their slopes.
LAMBDAPLAN_STEP float dearer_by(const Hold& hold, const Cargo::Commodity& commodity, int option,
                                int other, float rise, float share) {
  const int* const trunks = &hold.hop_trunks[commodity.first_hop * options];
  float dearer = 0;
  for (int hop = 0; hop < commodity.hops && trunks[hop * options + option] != Cargo::no_trunk;
       ++hop) {
    const int trunk = trunks[hop * options + option];
    bool is_common = false;
    for (int row = 0; row < commodity.hops; ++row)
      is_common |= trunks[row * options + other] == trunk;
    if (is_common) continue;
    const float seen = hold.slope[trunk + 1] + rise / 2;
    dearer += std::max(0.0F, seen + share * (hold.drift[trunk] - rise)) - std::max(0.0F, seen);
  }
  return dearer;
}

/// Many may have rushed to the same room. Each draws a place in the queue, and goes back if those
/// ahead of it have used up its advantage.
LAMBDAPLAN_STEP void regret(int offset, const Hold& hold, const Batch& batch) {
  const Cargo::Commodity& commodity = hold.commodities[batch.commodity(offset)];
  for (int index = commodity.first_item; index < commodity.first_item + commodity.items; ++index) {
    const auto [flows, from, to, advantage] = hold.moves[index];
    if (to == from) continue;
    const float amount = static_cast<float>(flows) * hold.items[index].size;
    const float rise = batch.climate.stiffness * amount;
    const float share = as_fraction(noise(~batch.seed, index));
    const float loss = dearer_by(hold, commodity, to, from, rise, share) -
                       dearer_by(hold, commodity, from, to, -rise, share);
    if (amount * loss > advantage) move_flows(hold, commodity, hold.items[index], flows, to, from);
  }
}

class BatchPacking final : public Packing {
 public:
  explicit BatchPacking(const Platform& platform) : machine_(platform) {}

  void load(const Cargo& cargo) override {
    machine_.upload(cargo.trunks, hold_.trunks);
    machine_.upload(cargo.commodities, hold_.commodities);
    machine_.upload(cargo.hop_trunks, hold_.hop_trunks);
    machine_.upload(cargo.items, hold_.items);
    machine_.assign(hold_.load, hold_.trunks.size, 0LL);
    machine_.assign(hold_.slope, hold_.trunks.size + 1, -far);
    machine_.resize(hold_.drift, hold_.trunks.size);
    machine_.resize(hold_.moves, hold_.items.size);
    machine_.each<stow>(hold_.commodities.size, hold_);
  }

  void sweep(int sweeps, Climate climate, std::uint32_t seed) override {
    const int commodities = hold_.commodities.size;
    for (int done = 0; done < sweeps; ++done) {
      const int stride = std::min(batches, commodities);
      for (Batch batch{0, stride, climate, seed + done}; batch.first < stride; ++batch.first) {
        const int size = (commodities - batch.first + stride - 1) / stride;
        machine_.each<weigh_trunk>(hold_.trunks.size, hold_, batch);
        machine_.each<reconsider>(size, hold_, batch);
        machine_.each<measure_drift>(hold_.trunks.size, hold_, batch);
        machine_.each<regret>(size, hold_, batch);
      }
    }
  }

  std::vector<Cargo::Item> items() override { return machine_.download(hold_.items); }

 private:
  Machine machine_;
  Hold hold_;
};

}  // namespace

std::unique_ptr<Packing> make_packing(const Platform& platform) {
  return std::make_unique<BatchPacking>(platform);
}

}  // namespace lambdaplan::kernels::LAMBDAPLAN_BACKEND
