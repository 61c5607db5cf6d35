// Carries one flow as a policy says: a cheapest path in the auxiliary graph, whose arcs are the lit
// lightpaths with room and the new ones that a free wavelength allows.
#pragma once

#include <vector>

#include "models/simulate/state.hpp"
#include "optical/path_finder.hpp"

namespace lambdaplan::simulate {

class Groomer {
 public:
  Groomer(const Grooming& grooming, State& state);

  /// Whether a flow could be carried now.
  bool fits(int source, int target, double size);

  /// Carries a flow that has no chain, or changes nothing.
  bool place(int flow);

  PathFinder& paths() { return paths_; }

  /// What a hop weighs, and each of its fibres.
  struct Weights {
    double existing;
    double existing_fibre;
    double fresh;
    double fresh_fibre;
  };

 private:
  /// Looking for a free path is dear, so an arc waits in the queue at its least possible weight.
  enum class Kind : std::uint8_t { reached, new_lightpath, all_new_lightpaths };

  struct Entry {
    /// With the least that is left to go.
    double key;
    double weight;
    Kind kind;
    int from;
    int node;
    /// `State::none` for a new one.
    int lightpath;

    bool operator>(const Entry& other) const { return key > other.key; }
  };

  bool first_fit(const Arcs& route);
  bool find_path(int source, int target);
  bool find_direct(int source, int target, double size);
  void settle(const Entry& entry, double size);
  void offer_new(int from, int node, double weight);
  void push(Entry entry);

  const Grooming& grooming_;
  State& state_;
  Weights weights_;
  PathFinder paths_;
  OpticalPath path_;
  /// The ends of `path_`.
  std::pair<int, int> last_found_;
  int target_ = 0;
  std::vector<Entry> queue_;
  /// By node. Valid where `settled_in_` is this search.
  std::vector<Entry> reached_by_;
  std::vector<std::uint64_t> settled_in_;
  std::uint64_t search_ = 0;
  Chain chain_;
};

}  // namespace lambdaplan::simulate
