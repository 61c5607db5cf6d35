// What a saved plan buys and uses, for its summary, tables and report.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/text.hpp"
#include "models/plan_reader.hpp"

namespace lambdaplan::flexgrid {

struct Survey {
  struct Transceivers {
    int all = 0;
    /// Those between two segments of a route.
    int regenerating = 0;
  };

  struct ModeUse {
    std::string id;
    Fields fields;
    Transceivers transceivers = {};
  };

  struct Site {
    Transceivers transceivers;
    std::map<int, Transceivers> by_mode;
    /// How many routes it regenerates.
    int regenerations = 0;
  };

  struct Carrier {
    int source = 0;
    int target = 0;
    /// 2 * link + direction.
    std::vector<int> arcs = {};
    int mode = 0;
    int slot = 0;
    int slots = 0;
    double cost = 0;
    int demand = 0;
    bool protects = false;
    std::optional<double> km = {};
    /// What is left of the mode's reach.
    std::optional<double> spare_km = {};
    std::optional<double> snr_db = {};
    /// Above what the mode needs, so at least the setting `margin_db`.
    std::optional<double> margin_db = {};
  };

  struct Way {
    int demand = 0;
    bool protects = false;
    std::vector<std::vector<int>> segments = {};
  };

  struct LinkUse {
    /// By slot: whether new lightpaths may take it.
    std::vector<bool> usable;
    int fibres = 0;
    /// Slots on all fibres: in each direction, and taken forward and backward.
    int available = 0;
    std::array<int, 2> taken = {};
    std::optional<double> price = {};

    [[nodiscard]] double load() const {
      return report::share(std::max(taken[0], taken[1]), available);
    }
  };

  explicit Survey(const report::PlanReader& reader);

  [[nodiscard]] int regenerations() const;

  bool is_two_way;
  std::vector<ModeUse> modes;
  /// By node, lightpath, route and link.
  std::vector<Site> sites;
  std::vector<Carrier> carriers;
  std::vector<Way> ways;
  std::vector<LinkUse> links;
  /// By blocked demand: why.
  std::map<int, std::string> reasons;
  /// The bridges, risks and nodes that block protected demands, as a planner calls them.
  Lines cuts;
  /// By demand whose two routes share any: those links and risks.
  std::map<int, Lines> shared;
  /// Of the demands that need a route.
  int offered = 0;
  double offered_gbps = 0;
  double carried_gbps = 0;
};

}  // namespace lambdaplan::flexgrid
