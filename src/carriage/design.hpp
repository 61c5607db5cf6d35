// A plan under construction, with its cost kept up to date. Every edit can be undone. The design
// enforces no limit: its users ask before they edit.
#pragma once

#include <cstdint>
#include <vector>

#include "carriage/baseline.hpp"
#include "carriage/model.hpp"

namespace lambdaplan::carriage {

/// Trunks, in the order in which a demand rides them.
using Chain = boost::container::small_vector<int, 4>;

class Design {
 public:
  static constexpr int none = -1;

  /// What traffic sees: one lightpath, or all of a pair where they pool. It may be dark.
  struct Trunk {
    int source;
    int target;
    int next_parallel;
    /// With `bidirectional`, the trunk that is lit and darkened with this one.
    int twin;
    boost::container::small_vector<Arcs, 1> routes;
    /// The first so many routes embed the physical topology, and stay.
    int fixed;
    /// A demand, for each of its pieces on the trunk.
    std::vector<int> riders;
  };

  struct Piece {
    double share;
    Chain chain;
  };
  using Pieces = boost::container::small_vector<Piece, 1>;

  /// Starts with the embedded lightpaths. The baseline may be null.
  Design(const Model& model, const Baseline* baseline);

  /// Takes over a solution's lightpaths, and the rides of demands that have traffic here.
  void load(const Solution& solution);
  [[nodiscard]] Solution solution() const;

  /// Where a new lightpath of the pair belongs.
  int trunk_for(int source, int target);
  void light(int trunk, const Arcs& route);
  void darken(int trunk, int route);
  void carry(int demand, double share, const Chain& chain);
  /// All of its pieces.
  void drop(int demand);
  /// Darkens what the traffic does not need, unless that is a change against the baseline.
  void close_if_idle(int trunk);
  void close_all_idle();

  [[nodiscard]] std::size_t mark() const { return journal_.size(); }
  void roll_back(std::size_t mark);
  void forget() { journal_.clear(); }

  /// Of what is lit and carried.
  [[nodiscard]] double cost() const { return cost_; }
  /// Against the baseline, up to a constant.
  [[nodiscard]] double changes() const { return changes_; }
  /// The demands that have traffic but no piece.
  [[nodiscard]] const std::vector<int>& waiting() const { return waiting_; }
  [[nodiscard]] double waiting_volume() const { return waiting_volume_; }

  [[nodiscard]] const Trunk& trunk(int id) const { return trunks_[id]; }
  [[nodiscard]] int first_trunk(int source, int target) const {
    return first_trunk_(source, target);
  }
  [[nodiscard]] int parallel(int source, int target) const { return parallel_(source, target); }
  [[nodiscard]] const Pieces& pieces(int demand) const { return pieces_[demand]; }
  /// Trunks, once for each of their lightpaths.
  [[nodiscard]] const std::vector<int>& leaving(int node) const { return leaving_[node]; }
  [[nodiscard]] const std::vector<int>& entering(int node) const { return entering_[node]; }
  [[nodiscard]] const std::vector<int>& crossing(int arc) const { return crossing_[arc]; }
  /// The nodes that a node has a lightpath to.
  [[nodiscard]] BitMatrix::Row joined(int node) const { return joined_.row(node); }

  [[nodiscard]] bool can_start(int node) const {
    return has_transmitter(node) && (!model_->bidirectional || has_receiver(node));
  }
  [[nodiscard]] bool can_end(int node) const {
    return has_receiver(node) && (!model_->bidirectional || has_transmitter(node));
  }
  [[nodiscard]] bool is_full(int arc) const {
    return std::ssize(crossing_[arc]) >= model_->fibres.channels[arc];
  }
  [[nodiscard]] bool can_pass(int node) const {
    return model_->passes[node] &&
           passing_[node] + (model_->bidirectional ? 2 : 1) <= model_->switches[node].most;
  }
  /// Changes whenever `is_full` or `can_pass` may have.
  [[nodiscard]] std::uint64_t blockage_version() const { return blockage_version_; }

  /// The share of the demand that fits on the trunk. May be above 1.
  [[nodiscard]] double fitting(int trunk, int demand) const;
  [[nodiscard]] double mean_load(int trunk) const;
  [[nodiscard]] double peak_load(int trunk) const;
  [[nodiscard]] bool is_overloaded(int trunk) const;
  [[nodiscard]] bool overloads_a_router() const;
  /// Beyond the plain cost. The first is infinite if the router has no room.
  [[nodiscard]] double arrival_surcharge(int node, int demand, double share) const;
  [[nodiscard]] double passing_surcharge(int node) const;

 private:
  enum class Action : std::uint8_t { light, darken, carry, drop };

  /// A route or a chain in `items`.
  struct Edit {
    Action action;
    int subject;
    double share;
    Arcs items;
  };

  [[nodiscard]] bool has_transmitter(int node) const {
    return std::ssize(leaving_[node]) < model_->sites[node].transmitters;
  }
  [[nodiscard]] bool has_receiver(int node) const {
    return std::ssize(entering_[node]) < model_->sites[node].receivers;
  }

  int add_trunk(int source, int target);
  void change_lightpaths(int trunk, const Arcs& route, int change);
  void change_lightpath(int id, const Arcs& route, int change);
  /// Of adding the route to the trunk as it is.
  [[nodiscard]] double departure(const Trunk& trunk, const Arcs& route) const;
  void add_piece(int demand, Piece piece);
  void remove_last_piece(int demand);
  void shift_load(int demand, const Piece& piece, int sign);

  const Model* model_;
  const Baseline* baseline_;
  double cost_ = 0;
  double changes_ = 0;
  double waiting_volume_ = 0;
  std::vector<Trunk> trunks_;
  /// At trunk * periods + period.
  std::vector<double> loads_;
  Matrix<int> first_trunk_;
  Matrix<int> parallel_;
  BitMatrix joined_;
  std::vector<std::vector<int>> leaving_;
  std::vector<std::vector<int>> entering_;
  std::vector<std::vector<int>> crossing_;
  std::vector<int> passing_;
  /// By node and period.
  Matrix<double> arriving_;
  std::uint64_t blockage_version_ = 1;
  std::vector<Pieces> pieces_;
  std::vector<int> waiting_;
  std::vector<int> place_in_waiting_;
  std::vector<Edit> journal_;
};

}  // namespace lambdaplan::carriage
