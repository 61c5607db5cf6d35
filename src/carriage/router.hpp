// Routes one demand over lightpaths that are lit, and over new ones where those pay.
#pragma once

#include <vector>

#include "carriage/lighter.hpp"
#include "optim/monitor.hpp"

namespace lambdaplan::carriage {

/// How the charges of the guide count, beside what a route really costs.
struct Attitude {
  /// For the share of a lightpath that the demand takes up.
  double thrift = 0;
  /// For a new lightpath. Infinite if there may be none.
  double reluctance = 1;
  /// How much of each arc's charge is left to chance.
  double noise = 0;
};

class Router {
 public:
  Router(const Model& model, const Guide& guide, Design& design, Lighter& lighter, Random& random,
         const optim::Monitor& monitor);

  /// Carries all of a waiting demand, or changes nothing. Throws `kernels::GaveUp` once the run has
  /// expired, so no search needs to look at the clock itself.
  bool place(int demand, const Attitude& attitude);

 private:
  /// One hop: on a trunk, or on a new lightpath if that is `Design::none`.
  struct Step {
    double charge = unlimited;
    int trunk = Design::none;
  };

  struct Label {
    double charge;
    int previous;
    int trunk;
    std::uint32_t search = 0;
    bool is_queued = false;
  };

  [[nodiscard]] Step best_step(int source, int target, bool may_open);
  [[nodiscard]] double opening_charge(int source, int target) const;
  [[nodiscard]] double arrival_charge(int node) const;
  [[nodiscard]] bool may_open_from(int node) const;
  void reach(int node, int stop, bool may_open);
  bool find_chain();
  /// Returns the share that it carried.
  double carry_chain();

  const Model& model_;
  const Guide& guide_;
  Design& design_;
  Lighter& lighter_;
  Random& random_;
  const optim::Monitor& monitor_;
  /// A small plan is finished whatever the clock says.
  int searches_to_next_look_ = 256;

  /// Of the search in hand.
  Attitude attitude_;
  int demand_ = 0;
  int target_ = 0;
  double share_ = 0;
  double hop_charge_ = 0;
  /// The shares of a lightpath's charge that riding it and opening it count for.
  double thrift_ = 0;
  double opening_share_ = 0;
  /// The pairs where a new lightpath has turned out to have no route.
  std::vector<std::pair<int, int>> barred_;
  std::vector<Label> labels_;
  std::uint32_t search_ = 0;
  std::vector<int> frontier_;
};

}  // namespace lambdaplan::carriage
