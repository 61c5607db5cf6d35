// A plan under construction. It is feasible between transactions, and every edit can be undone.
#pragma once

#include <boost/container/small_vector.hpp>
#include <cstdint>
#include <span>
#include <vector>

#include "models/groom/data.hpp"
#include "optical/spectrum.hpp"

namespace lambdaplan::groom {

/// The lightpaths that a flow rides, in order.
using Chain = boost::container::small_vector<int, 4>;

class Design {
 public:
  static constexpr int none = -1;

  struct Light {
    int source = none;
    int target = none;
    int next_parallel = none;
    double load = 0;
    /// The bundles on it.
    std::vector<int> riders;
  };

  /// Flows of one demand on one chain.
  struct Bundle {
    int flows;
    int count;
    int next_of_same_flows;
    Chain chain;
  };

  explicit Design(const Data& data);

  /// A new lightpath, which needs a path before the transaction ends.
  int light(int source, int target);
  /// The lightpath must carry nothing.
  void darken(int id);
  void lay(int id, const OpticalPath& path);
  void lift(int id);
  void carry(int flows, int count, const Chain& chain);
  void drop(int bundle, int count);

  /// Makes a search for a path avoid this lightpath, or stops that.
  void shield(int id, bool shielded);

  [[nodiscard]] std::size_t mark() const { return edits_.size(); }
  void roll_back(std::size_t mark);
  void forget();

  [[nodiscard]] double profit() const { return profit_; }
  [[nodiscard]] const Spectrum& spectrum() const { return spectrum_; }
  [[nodiscard]] const std::vector<int>& lit() const { return lit_; }
  [[nodiscard]] const std::vector<int>& leaving(int node) const { return leaving_[node]; }
  [[nodiscard]] const std::vector<int>& entering(int node) const { return entering_[node]; }
  [[nodiscard]] const Light& lightpath(int id) const { return lights_[id]; }
  [[nodiscard]] bool is_lit(int id) const {
    return id < std::ssize(lights_) && lights_[id].source != none;
  }
  [[nodiscard]] const Bundle& bundle(int id) const { return bundles_[id]; }
  [[nodiscard]] int first_bundle(int flows) const { return service_[flows].first_bundle; }
  [[nodiscard]] int rejected(int flows) const { return service_[flows].rejected; }
  [[nodiscard]] int first_parallel(int source, int target) const {
    return pairs_(source, target).first;
  }
  [[nodiscard]] int parallel(int source, int target) const { return pairs_(source, target).count; }

  [[nodiscard]] bool has_transmitter(int node) const {
    return std::ssize(leaving_[node]) < data_->sites[node].transmitters;
  }
  [[nodiscard]] bool has_receiver(int node) const {
    return std::ssize(entering_[node]) < data_->sites[node].receivers;
  }
  [[nodiscard]] bool can_light(int source, int target) const;

  [[nodiscard]] double room(int id) const { return usable_capacity_ - lights_[id].load; }
  /// How many flows of a size fit on every lightpath of a chain, up to `wanted`.
  [[nodiscard]] int fitting(double size, const Chain& chain, int wanted) const;
  /// The most room on one lightpath of a pair, in single precision.
  [[nodiscard]] float most_room(int source, int target) const {
    return pairs_(source, target).room;
  }
  /// The size of the pair's smallest rejected flow, or infinity.
  [[nodiscard]] float smallest_rejected(int source, int target) const {
    return pairs_(source, target).smallest_rejected;
  }

  /// A relation between nodes, by its first and by its second member.
  struct Relation {
    BitMatrix from;
    BitMatrix into;

    void set(int source, int target, bool related) {
      from.set(source, target, related);
      into.set(target, source, related);
    }
  };

  /// Pairs with room on a lightpath, and pairs with a rejected flow.
  [[nodiscard]] const Relation& open() const { return open_; }
  [[nodiscard]] const Relation& waiting() const { return waiting_; }

  /// Writes the lightpaths and routes, and returns their profit, summed afresh.
  double extract(Plan& plan) const;

 private:
  using Items = std::span<const int>;

  enum class Kind : std::uint8_t { ports, path, flows };

  struct Edit {
    Kind kind;
    int subject;  ///< A lightpath, or an entry of `Data::flows`.
    int change;   ///< +1 or -1 for a lightpath; the number carried or dropped for flows.
    int wavelength;
    int first_item;
    int items;
  };

  struct Pair {
    int first = none;
    int count = 0;
    float room = 0;
    float smallest_rejected = 0;
  };

  struct Service {
    int rejected;
    int first_bundle;
  };

  void record(Kind kind, int subject, int change, int wavelength, Items items);
  void apply(const Edit& edit, int change);

  void connect(int id, int source, int target);
  void disconnect(int id);
  void change_path(int id, int change, int wavelength, Items arcs);
  void change_flows(int flows, int change, Items chain);
  [[nodiscard]] int find_bundle(int flows, Items chain) const;
  int add_bundle(int flows, Items chain);
  void remove_bundle(int id);
  void refresh_room(int source, int target);
  void refresh_waiting(int source, int target);

  const Data* data_;
  double usable_capacity_;
  double smallest_size_;
  double profit_ = 0;
  Spectrum spectrum_;
  std::vector<Light> lights_;
  std::vector<int> lit_;
  std::vector<int> place_in_lit_;
  std::vector<std::vector<int>> leaving_;
  std::vector<std::vector<int>> entering_;
  Matrix<Pair> pairs_;
  Relation open_;
  Relation waiting_;
  std::vector<Bundle> bundles_;
  std::vector<int> spare_bundles_;
  std::vector<Service> service_;
  std::vector<Edit> edits_;
  /// Of each edit: the two ends, the arcs or the chain.
  std::vector<int> items_;
  /// No lower number is free.
  int next_id_ = 0;
};

}  // namespace lambdaplan::groom
