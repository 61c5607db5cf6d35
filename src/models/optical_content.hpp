// The use of fibres, wavelengths and transceivers, for every model that lights lightpaths.
#pragma once

#include <map>

#include "models/plan_reader.hpp"

namespace lambdaplan::report {

class OpticalContent {
 public:
  /// `wavelengths` holds for the links that have no number of their own, if the section has none.
  explicit OpticalContent(const PlanReader& reader, double wavelengths = 0);

  /// Where there are several sets of lightpaths, one for each period, the highest use counts.
  void add(const std::vector<Record>& lightpaths);

  /// The map, the tables of links and nodes, their bottlenecks, and any wavelength occupancy.
  void describe(Content& content) const;

 private:
  [[nodiscard]] double channels(int link) const;
  [[nodiscard]] Grid occupancy(const std::vector<double>& loads) const;
  [[nodiscard]] Table node_table() const;

  const PlanReader& reader_;
  Fields section_;
  /// By arc, and by 2 * node + (0 for starting, 1 for ending).
  std::vector<int> crossing_;
  std::vector<int> ports_;
  /// By link and wavelength.
  std::vector<std::map<int, int>> lit_;
};

/// With each lightpath's index, by which routes refer to it, and its load unless `loads` is empty.
Table lightpath_table(const std::vector<Record>& lightpaths, std::vector<std::string> more_keys,
                      const std::vector<double>& loads = {});

}  // namespace lambdaplan::report
