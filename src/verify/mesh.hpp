// A wireless mesh as its instance states it, for the checkers.
#pragma once

#include <map>
#include <set>
#include <utility>
#include <vector>

#include "verify/audit.hpp"

namespace lambdaplan::checks {

using Hop = std::pair<int, int>;

class Mesh {
 public:
  explicit Mesh(const Audit& audit);

  [[nodiscard]] double metres(int first, int second) const;
  [[nodiscard]] double received(int sender, int listener) const;
  /// Whether the instance lists no links, or this one.
  [[nodiscard]] bool may_send(Hop hop) const { return listed_.empty() || listed_.contains(hop); }
  /// Infinite if the instance lists no such link.
  [[nodiscard]] double link_channels(Hop hop) const;
  /// Under the protocol model.
  [[nodiscard]] bool conflict(Hop first, Hop second) const;

  struct Station {
    double x;
    double y;
    double power;
    double radios;
  };

  std::vector<Station> stations;
  double channels;
  double range;
  double noise;
  /// As a ratio.
  double threshold;
  bool by_protocol;

 private:
  double exponent_;
  double interference_range_;
  std::set<Hop> listed_;
  std::map<Hop, double> link_channels_;
};

/// No plan carries a higher multiple. docs/certificates.md has the argument.
double airtime_bound(const Audit& audit, const Mesh& mesh, const Record& certificate);

}  // namespace lambdaplan::checks
