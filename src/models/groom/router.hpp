// Puts flows on the lightpaths that are lit.
#pragma once

#include <vector>

#include "base/random.hpp"
#include "models/groom/design.hpp"
#include "models/groom/guide.hpp"

namespace lambdaplan::groom {

class Router {
 public:
  Router(const Data& data, const Guide& guide, Design& design, Random& random);

  /// A chain may use capacity charged at up to `tolerance` times the flow's revenue.
  void set_tolerance(double tolerance) { tolerance_ = tolerance; }

  /// Takes flows off their chains, and remembers them and the room that they leave.
  void eject_all(int lightpath);
  /// Ejects the flows that a new lightpath would serve better than their chain does.
  void attract(int lightpath);

  /// Routes the remembered flows, and fills the remembered room with rejected ones.
  void settle();

  /// Routes as many rejected flows of one demand as fit on chains of at most `most_hops`.
  void place(int flows, int most_hops);

  /// Routes up to `most` flows through the given node pairs, and returns how many.
  int place_along(int flows, const Chain& pairs, int most);

 private:
  struct Candidate {
    float priority;
    int flows;
    /// The lightpath whose room suggested it, if one did.
    int lightpath;
  };

  struct Label {
    float charge;
    int previous;
    int hops;
    std::uint32_t search;
  };

  [[nodiscard]] float charge(int source, int target) const {
    return guide_.unit_charge(source, target);
  }
  [[nodiscard]] float chain_charge(const Flows& flows, const Chain& chain) const;
  [[nodiscard]] bool has_room(int source, int target, float size) const {
    return design_.most_room(source, target) >= size;
  }

  void eject(int bundle);
  void attract_pair(int source, int target, float charge_via, int hops);
  void suggest_for(int lightpath);
  void suggest_pair(int source, int target, float room, float charge_via, int hops, int lightpath);
  bool find_chain(const Flows& flows, int most_hops);
  bool find_stops(const Flows& flows, int most_hops);
  [[nodiscard]] int best_fit(int source, int target, double size) const;

  const Data& data_;
  const Guide& guide_;
  Design& design_;
  Random& random_;
  double tolerance_ = 1;
  BitMatrix grooming_;
  std::vector<int> ejected_;
  std::vector<int> roomy_;
  std::vector<Candidate> candidates_;
  std::vector<int> stops_;
  Chain chain_;
  std::vector<Label> labels_;
  std::vector<int> frontier_;
  std::uint32_t search_ = 0;
};

}  // namespace lambdaplan::groom
