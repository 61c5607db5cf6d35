#include "kernels/portable/kernels.hpp"

namespace lambdaplan::kernels::LAMBDAPLAN_BACKEND {
namespace {

using Place = PathTable::Place;

/// A sweep looks at no more first wavelengths than this, which bounds its tables.
constexpr int widest_window = 128;
constexpr int rounds_between_fading = 64;
constexpr float fading = 0.998F;
constexpr float growth = 0.07F;
constexpr float tie_noise = 0.01F;
/// Losses are summed as integers.
constexpr float loss_unit = 0x1p-20F;

struct Layout {
  Span<Place> places;
  Span<int> arcs;
};

struct Standing {
  long long loss;
  int waiting;
};

struct Proposal {
  int lightpath;
  Place place;
  /// The wavelength that it leaves, if it is laid.
  int left;
};

/// Each seat of the batch looks after every so many lightpaths.
struct Hall {
  [[nodiscard]] LAMBDAPLAN_STEP int seats() const { return proposals.size; }
  [[nodiscard]] LAMBDAPLAN_STEP int* route(int lightpath) const {
    return &now.arcs[lightpath * stride];
  }

  int wavelengths;
  int window;
  /// In slots.
  int widest;
  int stride;
  Span<float> guide;
  Span<float> cost;
  Span<RouteArc> steps;
  Span<Requests::Lightpath> lightpaths;
  Span<float> gained;

  /// By channel: who has it, and what it costs to push the owner off.
  Span<int> owner;
  Span<float> penalty;
  Layout now;
  Layout best;
  /// By lightpath: 1 where the two differ.
  Span<int> has_moved;
  /// Now, and at best.
  Span<Standing> standing;

  Span<Proposal> proposals;
  Span<int> proposed_arcs;
  /// By wavelength: the highest ticket that asked for it.
  Span<int> claim;
  /// By seat, stop and wavelength: the cost so far, and the owner of the channel that entered.
  Span<float> label;
  Span<int> last_owner;
};

struct Turn {
  [[nodiscard]] LAMBDAPLAN_STEP int ticket(const Hall& hall, int seat) const {
    return round * hall.seats() + (seat + round) % hall.seats() + 1;
  }

  int round;
  std::uint32_t seed;
};

LAMBDAPLAN_STEP float route_total(const Hall& hall, int lightpath, const Span<float>& by_arc) {
  float total = 0;
  for (int hop = 0; hop < hall.now.places[lightpath].hops; ++hop) {
    total += by_arc[hall.route(lightpath)[hop]];
  }
  return total;
}

LAMBDAPLAN_STEP float weight_of(const Hall& hall, int lightpath) {
  return hall.lightpaths[lightpath].worth + hall.gained[lightpath];
}

LAMBDAPLAN_STEP void mark_channels(const Hall& hall, int lightpath, int owner, float penalty) {
  const Place place = hall.now.places[lightpath];
  for (int hop = 0; hop < place.hops; ++hop) {
    const int first = hall.route(lightpath)[hop] * hall.wavelengths + place.wavelength;
    for (int channel = first; channel < first + hall.lightpaths[lightpath].slots; ++channel) {
      hall.owner[channel] = owner;
      hall.penalty[channel] = penalty;
    }
  }
}

/// Pushing off a lightpath also saves its detour.
LAMBDAPLAN_STEP void occupy(const Hall& hall, int lightpath) {
  const float detour = route_total(hall, lightpath, hall.guide) - hall.lightpaths[lightpath].length;
  const float weight = weight_of(hall, lightpath);
  mark_channels(hall, lightpath, lightpath, std::max(0.1F * weight, weight - detour));
}

/// Adds a lightpath's part of the standing, or takes it away.
LAMBDAPLAN_STEP void count(const Hall& hall, int lightpath, int sign) {
  const bool waits = hall.now.places[lightpath].hops == 0;
  const Requests::Lightpath& request = hall.lightpaths[lightpath];
  const float loss =
      waits ? request.worth + request.length : route_total(hall, lightpath, hall.cost);
  add_to(hall.standing[0].loss, sign * static_cast<long long>(loss / loss_unit));
  if (waits) add_to(hall.standing[0].waiting, sign);
}

LAMBDAPLAN_STEP void lift(const Hall& hall, int lightpath) {
  count(hall, lightpath, -1);
  mark_channels(hall, lightpath, none, 0);
  hall.now.places[lightpath] = {};
  hall.has_moved[lightpath] = 1;
  count(hall, lightpath, 1);
}

LAMBDAPLAN_STEP void open_channel(int channel, const Hall& hall, const Span<std::uint8_t>& usable) {
  hall.owner[channel] = none;
  hall.penalty[channel] = usable[channel] != 0 ? 0 : far;
}

LAMBDAPLAN_STEP void settle_in(int lightpath, const Hall& hall) {
  occupy(hall, lightpath);
  count(hall, lightpath, 1);
}

LAMBDAPLAN_STEP void fade(int lightpath, const Hall& hall) {
  if (hall.gained[lightpath] == 0) return;
  hall.gained[lightpath] = hall.gained[lightpath] < 1e-3F ? 0 : hall.gained[lightpath] * fading;
  occupy(hall, lightpath);
}

/// A waiting lightpath if the seat has one, and else a laid one.
LAMBDAPLAN_STEP int choose_lightpath(const Hall& hall, int seat, std::uint32_t bits) {
  const int own = (hall.lightpaths.size - seat + hall.seats() - 1) / hall.seats();
  const int first = as_index(bits, own);
  for (int turn = first; turn < first + own; ++turn) {
    const int lightpath = seat + (turn < own ? turn : turn - own) * hall.seats();
    if (hall.now.places[lightpath].hops == 0) return lightpath;
  }
  return seat + first * hall.seats();
}

/// One step of a route graph, with a lane for each wavelength.
struct Crossing {
  /// An owner met on consecutive steps is paid once.
  [[nodiscard]] LAMBDAPLAN_STEP float due(int lane) const {
    const int met = owner[lane];
    const float price = penalty[lane];
    const bool is_paid = (met == lightpath) | ((met == last_owner[lane]) & (met != none));
    return is_paid ? 0.0F : price;
  }

  /// So is one met in adjacent slots.
  [[nodiscard]] LAMBDAPLAN_STEP float due_above(int lane) const {
    const int met = owner[lane];
    const float price = due(lane);
    return (met == owner[lane - 1]) & (met != none) ? 0.0F : price;
  }

  [[nodiscard]] LAMBDAPLAN_STEP float arrival(int lane) const {
    return label[lane] + guide + due(lane);
  }

  int lightpath;
  float guide;
  const int* owner;
  const float* penalty;
  const float* label;
  const int* last_owner;
};

/// Cheapest routes through a lightpath's route graph, on each wavelength of a window.
struct Sweep {
  [[nodiscard]] LAMBDAPLAN_STEP Crossing crossing(const RouteArc& step) const {
    const int channel = step.arc * hall.wavelengths + first_wavelength;
    const int from = step.from * hall.window;
    return {lightpath,    hall.guide[step.arc], &hall.owner[channel], &hall.penalty[channel],
            label + from, last_owner + from};
  }

  LAMBDAPLAN_STEP void run(Team team) const {
    for (int index = 0, stops = 0; index < count; ++index) {
      const RouteArc step = steps[index];
      for (; stops <= step.to; ++stops) {
        team.each(hall.window,
                  [known = label + stops * hall.window, entered = last_owner + stops * hall.window,
                   start = stops == 0 ? 0 : far](int lane) {
                    known[lane] = start;
                    entered[lane] = none;
                  });
      }
      const Crossing over = crossing(step);
      if (slots == 1) {
        relax(team, step, [over](int lane) { return over.arrival(lane); });
        continue;
      }
      float* const costs = team.scratch;
      team.each(hall.window, [=](int lane) { costs[lane] = over.arrival(lane); });
      for (int above = 1; above < slots; ++above)
        team.each(lanes(), [=](int lane) { costs[lane] += over.due_above(lane + above); });
      relax(team, step, [costs](int lane) { return costs[lane]; });
    }
  }

  template <class Cost>
  LAMBDAPLAN_STEP void relax(Team team, const RouteArc& step, const Cost& cost_of) const {
    team.each(
        hall.window, [cost_of, owner = crossing(step).owner, known = label + step.to * hall.window,
                      entered = last_owner + step.to * hall.window](int lane) {
          const float cost = cost_of(lane);
          const float least = known[lane];
          const int met = owner[lane];
          const int before = entered[lane];
          // As a mask, since a choice would become a conditional store, which is slow.
          entered[lane] = before ^ ((before ^ met) & ((bits_of(cost) - bits_of(least)) >> 31));
          known[lane] = std::min(least, cost);
        });
  }

  /// Those from which the lightpath still fits into the window.
  [[nodiscard]] LAMBDAPLAN_STEP int lanes() const { return hall.window - slots + 1; }

  /// Writes the route of a lane, and returns its length.
  LAMBDAPLAN_STEP int trace(int lane, int* arcs) const {
    int hops = 0;
    int stop = steps[count - 1].to;
    for (int index = count - 1; index >= 0; --index) {
      const RouteArc step = steps[index];
      if (step.to != stop) continue;
      float cost = crossing(step).arrival(lane);
      for (int above = 1; above < slots; ++above) cost += crossing(step).due_above(lane + above);
      if (cost != label[stop * hall.window + lane]) continue;
      arcs[hops++] = step.arc;
      stop = step.from;
    }
    return hops;
  }

  const Hall& hall;
  int lightpath;
  int first_wavelength;
  float* label;
  int* last_owner;
  const RouteArc* steps = hall.steps.data + hall.lightpaths[lightpath].first_step;
  int count = hall.lightpaths[lightpath].steps;
  int slots = hall.lightpaths[lightpath].slots;
};

/// How many wavelengths a move needs to itself, from its first on. They reach so far that no
/// lightpath can be in the way of two moves.
LAMBDAPLAN_STEP int claimed(const Hall& hall, int lightpath) {
  return hall.lightpaths[lightpath].slots + hall.widest - 1;
}

LAMBDAPLAN_STEP void propose(Team team, int seat, const Hall& hall, Turn turn) {
  const std::uint32_t bits = noise(turn.seed, turn.ticket(hall, seat));
  const int lightpath = choose_lightpath(hall, seat, bits);
  team.once([&] { hall.proposals[seat].lightpath = none; });
  const int table = seat * (hall.stride + 1) * hall.window;
  const Sweep sweep{hall, lightpath, as_index(noise(bits, 2), hall.wavelengths - hall.window + 1),
                    &hall.label[table], &hall.last_owner[table]};
  sweep.run(team);
  const Requests::Lightpath request = hall.lightpaths[lightpath];
  const float* const total = sweep.label + sweep.steps[sweep.count - 1].to * hall.window;
  const Least best = team.least(
      sweep.lanes(), far,
      [=, spread = tie_noise * request.worth, lowest = request.lowest - sweep.first_wavelength,
       highest = request.highest - sweep.first_wavelength](int lane) {
        const float cost = total[lane] + spread * as_fraction(noise(bits, lane + 3));
        return lane >= lowest && lane <= highest ? cost : +far;
      });
  if (best.index == none) return;
  team.once([&] {
    const Place old = hall.now.places[lightpath];
    const float price = old.hops > 0 ? route_total(hall, lightpath, hall.guide) * (1 + 1e-5F)
                                     : request.length + weight_of(hall, lightpath);
    if (total[best.index] > price) {
      if (old.hops == 0) hall.gained[lightpath] += growth * request.worth * as_fraction(bits);
      return;
    }
    const Place place{sweep.first_wavelength + best.index,
                      sweep.trace(best.index, &hall.proposed_arcs[seat * hall.stride])};
    const int left = old.hops > 0 ? old.wavelength : place.wavelength;
    hall.proposals[seat] = {lightpath, place, left};
    for (int above = 0; above < claimed(hall, lightpath); ++above) {
      raise_to(hall.claim[place.wavelength + above], turn.ticket(hall, seat));
      raise_to(hall.claim[left + above], turn.ticket(hall, seat));
    }
  });
}

/// The seat with the highest ticket has a wavelength to itself.
LAMBDAPLAN_STEP void lay(int seat, const Hall& hall, Turn turn) {
  const auto [lightpath, place, left] = hall.proposals[seat];
  const int ticket = turn.ticket(hall, seat);
  if (lightpath == none) return;
  for (int above = 0; above < claimed(hall, lightpath); ++above) {
    if (hall.claim[place.wavelength + above] != ticket || hall.claim[left + above] != ticket)
      return;
  }
  lift(hall, lightpath);
  for (int hop = 0; hop < place.hops; ++hop) {
    const int arc = hall.proposed_arcs[seat * hall.stride + place.hops - 1 - hop];
    for (int above = 0; above < hall.lightpaths[lightpath].slots; ++above) {
      const int blocker = hall.owner[arc * hall.wavelengths + place.wavelength + above];
      if (blocker != none) lift(hall, blocker);
    }
    hall.route(lightpath)[hop] = arc;
  }
  count(hall, lightpath, -1);
  hall.now.places[lightpath] = place;
  settle_in(lightpath, hall);
}

LAMBDAPLAN_STEP void keep_if_best(Team team, int /*only*/, const Hall& hall) {
  if (hall.standing[0].loss >= hall.standing[1].loss) return;
  team.each(hall.lightpaths.size, [&](int lightpath) {
    if (hall.has_moved[lightpath] == 0) return;
    hall.has_moved[lightpath] = 0;
    hall.best.places[lightpath] = hall.now.places[lightpath];
    for (int hop = 0; hop < hall.now.places[lightpath].hops; ++hop) {
      hall.best.arcs[lightpath * hall.stride + hop] = hall.route(lightpath)[hop];
    }
  });
  team.once([&] { hall.standing[1] = hall.standing[0]; });
}

class BatchAssignment final : public Assignment {
 public:
  explicit BatchAssignment(const Platform& platform) : machine_(platform) {}

  void load(const Requests& requests, const PathTable& start) override {
    const auto lightpaths = static_cast<int>(requests.lightpaths.size());
    hall_.wavelengths = requests.wavelengths;
    hall_.widest = 1;
    for (const Requests::Lightpath& request : requests.lightpaths)
      hall_.widest = std::max(hall_.widest, request.slots);
    hall_.window = std::min(requests.wavelengths, widest_window + hall_.widest - 1);
    hall_.stride = start.stride;
    machine_.upload(requests.guide, hall_.guide);
    machine_.upload(requests.cost, hall_.cost);
    machine_.upload(requests.steps, hall_.steps);
    machine_.upload(requests.lightpaths, hall_.lightpaths);
    machine_.upload(requests.usable, usable_);
    for (Layout* const layout : {&hall_.now, &hall_.best}) {
      machine_.upload(start.places, layout->places);
      machine_.upload(start.arcs, layout->arcs);
    }
    machine_.upload(start.gained, hall_.gained);
    machine_.assign(hall_.has_moved, lightpaths, 0);
    machine_.upload({{0, 0}, {std::numeric_limits<long long>::max(), 0}}, hall_.standing);

    const int seats = std::min({lightpaths, requests.batch, hall_.wavelengths / 2 + 1});
    machine_.resize(hall_.proposals, seats);
    machine_.resize(hall_.proposed_arcs, seats * hall_.stride);
    machine_.resize(hall_.label, seats * (hall_.stride + 1) * hall_.window);
    machine_.resize(hall_.last_owner, hall_.label.size);
    machine_.resize(hall_.owner, usable_.size);
    machine_.resize(hall_.penalty, usable_.size);
    machine_.each<open_channel>(usable_.size, hall_, usable_);
    machine_.each<settle_in>(lightpaths, hall_);
    machine_.teams<keep_if_best>(1, 0, hall_);
  }

  Loss search(int rounds, std::uint32_t seed) override {
    machine_.assign(hall_.claim, hall_.wavelengths + hall_.widest - 1, 0);
    for (Turn turn{0, seed}; rounds > turn.round; ++turn.round) {
      machine_.teams<propose>(hall_.proposals.size, hall_.widest > 1 ? hall_.window : 0, hall_,
                              turn);
      machine_.each<lay>(hall_.proposals.size, hall_, turn);
      machine_.teams<keep_if_best>(1, 0, hall_);
      if ((turn.round + 1) % rounds_between_fading == 0) {
        machine_.each<fade>(hall_.lightpaths.size, hall_);
      }
    }
    const Standing best = machine_.read(hall_.standing, 1);
    return {best.waiting, static_cast<double>(best.loss) * loss_unit};
  }

  PathTable paths() override {
    return {hall_.stride, machine_.download(hall_.best.places), machine_.download(hall_.best.arcs),
            machine_.download(hall_.gained)};
  }

 private:
  Machine machine_;
  Hall hall_{};
  Span<std::uint8_t> usable_;
};

}  // namespace

std::unique_ptr<Assignment> make_assignment(const Platform& platform) {
  return std::make_unique<BatchAssignment>(platform);
}

}  // namespace lambdaplan::kernels::LAMBDAPLAN_BACKEND
