#include "optical/signal_levels.hpp"

#include <algorithm>

#include "schema/setting.hpp"

namespace lambdaplan::optical {
namespace {

using Way = LineSystem::Way;

double target_dbm(const Roadm& roadm, const Comb& comb) {
  return roadm.output_dbm(comb.baud, comb.spacing_hz) + comb.offset_db;
}

class LevelFinder {
 public:
  LevelFinder(const LineSystem& system, const Comb& comb)
      : system_(system),
        comb_(comb),
        into_(system.nodes),
        launches_(system.ways.size()),
        crossings_(system.ways.size()) {
    for (std::size_t index = 0; index < system.ways.size(); ++index) {
      const Way& way = system.ways[index];
      if (!way.line->unmodelled.empty()) continue;
      into_[way.to].push_back(index);
      launches_[index] =
          way.line->start ? target_dbm(*way.line->start, comb) : comb.transmitter_dbm;
      const bool is_same_line = index > 0 && system.ways[index - 1].line == way.line;
      crossings_[index] = is_same_line ? crossings_[index - 1] : cross(index);
    }
    // A route has fewer lines than there are nodes, so a loss adds up no further.
    for (int round = 1; round < system.nodes && lower_launches(); ++round) {
    }
  }

  /// Nothing for a line that is not modelled.
  [[nodiscard]] const std::optional<Crossing>& crossing(std::size_t way) const {
    return crossings_[way];
  }

 private:
  Crossing cross(std::size_t way) {
    const Line& line = *system_.ways[way].line;
    return models_.try_emplace(line.band(), comb_, line.band())
        .first->second.cross(line, launches_[way]);
  }

  /// Returns whether any was lowered.
  bool lower_launches() {
    constexpr double slight_db = 1e-3;
    bool is_lowered = false;
    for (std::size_t index = 0; index < system_.ways.size(); ++index) {
      const Way& way = system_.ways[index];
      std::optional<Crossing>& worst = crossings_[index];
      if (!worst || !way.line->start) continue;
      double least_dbm =
          comb_.transmitter_dbm - way.line->start->impairment(Roadm::Path::add).loss_db;
      const double express_db = way.line->start->impairment(Roadm::Path::express).loss_db;
      for (const std::size_t before : into_[way.from]) {
        if (system_.ways[before].from != way.to)
          least_dbm =
              std::min(least_dbm, crossings_[before].value().arrival.least_dbm - express_db);
      }
      if (least_dbm > launches_[index] - slight_db) continue;
      launches_[index] = least_dbm;
      const Crossing weaker = cross(index);
      worst->noise = std::max(worst->noise, weaker.noise);
      worst->arrival.least_dbm = std::min(worst->arrival.least_dbm, weaker.arrival.least_dbm);
      is_lowered = true;
    }
    return is_lowered;
  }

  const LineSystem& system_;
  const Comb& comb_;
  std::map<Band, GnModel> models_;
  /// By node.
  std::vector<std::vector<std::size_t>> into_;
  /// By way: the least power at its start, and the worst at any power from there to the target.
  std::vector<double> launches_;
  std::vector<std::optional<Crossing>> crossings_;
};

}  // namespace

SignalLevels::SignalLevels(const LineSystem& system, const Comb& comb)
    : noise(system.lines.size()), received(system.nodes) {
  const LevelFinder finder(system, comb);
  for (std::size_t index = 0; index < system.ways.size(); ++index) {
    const Way& way = system.ways[index];
    const std::optional<Crossing>& crossing = finder.crossing(index);
    if (!crossing && !way.line->end) continue;
    // Of a line that is not modelled, it is only known that it should reach the target.
    Powers dropped = crossing ? crossing->arrival : Powers{unlimited, unlimited};
    if (crossing) noise[way.link] = std::max(noise[way.link], crossing->noise);
    if (const std::optional<Roadm>& end = way.line->end) {
      const double target = target_dbm(*end, comb);
      dropped = {std::min(target, dropped.least_dbm - end->impairment(Roadm::Path::drop).loss_db),
                 std::min(target, dropped.most_dbm)};
    }
    const Powers known = received[way.to].value_or(dropped);
    received[way.to] = {std::min(known.least_dbm, dropped.least_dbm),
                        std::max(known.most_dbm, dropped.most_dbm)};
  }
}

double ample_transmitter_dbm(const LineSystem& system, const Comb& comb) {
  double most = -unlimited;
  for (const Way& way : system.ways) {
    const std::optional<Roadm>& start = way.line->start;
    most = std::max(
        most,
        start ? target_dbm(*start, comb) + start->impairment(Roadm::Path::add).loss_db : unlimited);
  }
  return most;
}

}  // namespace lambdaplan::optical
