// Computes a bound again from a certificate's multipliers. docs/certificates.md has the argument.
#pragma once

#include <functional>
#include <vector>

#include "schema/setting.hpp"
#include "verify/audit.hpp"

namespace lambdaplan::checks {

/// What a model of traffic over lightpaths pays and allows, beyond the ports, wavelengths and reach
/// that all have. Bandwidth is counted in lightpaths.
struct LayerRules {
  /// One that can never earn anything has no volume.
  struct Offer {
    /// In its busiest period.
    double volume = 0;
    double revenue = 0;
    double hop_cost = 0;
    /// Of the volume, by period.
    std::vector<double> shares = {1};
  };

  struct Site {
    double transmitter_cost = 0;
    double receiver_cost = 0;
    bool grooms = true;
    bool ends = true;
    bool passes = true;
    /// What lightpaths may bring in a period, and from where on each unit has a further cost.
    double intake = unlimited;
    double knee = unlimited;
    double excess_cost = 0;
  };

  /// By demand, node and link.
  std::vector<Offer> offers;
  std::vector<Site> sites;
  std::vector<double> channel_costs;
  /// For a lightpath that passes a node.
  double switch_cost = 0;
  bool carries_all = false;
  /// Each demand rides one chain, and parallel lightpaths do not share their room.
  bool keeps_flows_whole = false;
  bool embeds = false;
  bool bidirectional = false;
  /// The most parallel lightpaths that some optimal plan has, given the total volume.
  std::function<double(double volume)> most_parallel;
  /// Where a lightpath's length has a limit other than the reach: by link, and for two nodes.
  std::vector<double> lengths = {};
  std::function<double(int source, int target)> longest = {};
};

/// No plan has a higher profit, or where all traffic is carried a lower cost. It may settle for a
/// weaker bound that is as good as the one `wanted`, by default the certificate's own.
double lagrangian_bound(const Audit& audit, const LayerRules& rules, const Record& certificate,
                        std::optional<double> wanted = {});

/// No plan of `rwa` has fewer wavelengths.
double congestion_bound(const Audit& audit, const Record& certificate);

/// Reports a certificate, or a part of one, whose "bound" is more than is `proven`. No cost is
/// negative, so 0 needs no proof.
void check_claim(Audit& audit, const Record& proof, bool maximises, double proven);

/// Reports a certificate that claims more than `prove` makes of it. A plan need not have one.
void check_certificate(Audit& audit, bool maximises,
                       const std::function<double(const Record&)>& prove);

}  // namespace lambdaplan::checks
