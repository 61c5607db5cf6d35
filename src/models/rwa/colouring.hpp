// Fits every request into a fixed number of wavelengths, by local search on partial assignments.
//
// A request that waits takes its least blocked path if it outweighs those that it would push off.
// Otherwise it gains weight. Requests that are hard to place thus come to hold their paths, and
// the easy ones make way. Full fibres gain a toll in the same spirit.
#pragma once

#include <vector>

#include "models/rwa/data.hpp"
#include "optical/path_finder.hpp"
#include "optim/monitor.hpp"

namespace lambdaplan::rwa {

class alignas(64) Colouring {
 public:
  Colouring(const Data& data, const std::vector<double>& arc_costs, int breadth, Random random);

  /// Best-fit decreasing: the longest request first, each on its cheapest free path, with a new
  /// wavelength only if there is none. Starts from `wavelengths`.
  void fit_greedily(int wavelengths, const optim::Monitor& monitor);

  /// Takes the paths of a complete assignment, less those of its emptiest wavelength.
  void shrink_from(std::vector<OpticalPath> paths);

  /// Ends early once nothing waits.
  void search(int moves);

  [[nodiscard]] bool complete() const { return waiting_.empty(); }
  [[nodiscard]] std::vector<OpticalPath> paths() const;

 private:
  void reset(int wavelengths, const std::vector<OpticalPath>& paths);
  float find_path(int request);
  [[nodiscard]] float weight(int request) const;
  [[nodiscard]] float penalty(int request, const OpticalPath& path) const;
  void lay(int request);
  void try_to_place();
  void shorten();
  void fade_weights();
  void reprice();
  void reweigh();

  const Data& data_;
  Random random_;
  PathFinder finder_;
  Spectrum spectrum_;
  /// By request: the cost of its cheapest route, and what it has gained on top of that.
  std::vector<float> lengths_;
  std::vector<float> gained_;
  /// By arc.
  std::vector<double> costs_;
  std::vector<double> tolls_;
  std::vector<int> waiting_;
  double gained_in_all_ = 0;
  std::int64_t moves_ = 0;
  OpticalPath path_;
  std::vector<int> blockers_;
};

/// The highest wavelength used, plus one.
int wavelengths_used(const std::vector<OpticalPath>& paths);

}  // namespace lambdaplan::rwa
