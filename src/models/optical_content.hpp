// The use of fibres, wavelengths and transceivers, for every model that lights lightpaths.
#pragma once

#include <map>

#include "models/answers.hpp"

namespace lambdaplan::report {

class OpticalContent {
 public:
  /// `wavelengths` holds for the links that have no number of their own, if the section has none.
  explicit OpticalContent(const PlanReader& reader, double wavelengths = 0);

  /// Where there are several sets of lightpaths, one for each period, the highest use counts.
  void add(const std::vector<Record>& lightpaths);

  /// Each link's wavelengths, and then each node's transmitters and receivers.
  [[nodiscard]] Resources resources() const;
  [[nodiscard]] Sheet link_sheet() const;
  [[nodiscard]] Sheet node_sheet() const;

  /// Adds those tables, with any further columns, and their layer, shortlists and picture.
  void describe(Sheet links, Sheet nodes, const Resources& resources, Content& content) const;

 private:
  struct Use {
    /// By arc, and by 2 * node + (0 for starting, 1 for ending).
    std::vector<int> crossing;
    std::vector<int> ports;
  };

  [[nodiscard]] double channels(int link) const;
  [[nodiscard]] Resources resources_in(const Use& use) const;
  [[nodiscard]] Frame frame_with(const Resources& resources) const;
  [[nodiscard]] Grid occupancy(const std::vector<int>& links) const;

  const PlanReader& reader_;
  Fields section_;
  std::vector<Use> periods_;
  Use peak_;
  /// By link and wavelength.
  std::vector<std::map<int, int>> lit_;
};

/// With each lightpath's index, by which routes refer to it.
Sheet lightpath_sheet(const PlanReader& reader, const std::vector<Record>& lightpaths,
                      std::vector<std::string> more_keys);

/// The lightpaths from one node to another, and what they carry together.
struct Trunk {
  std::vector<int> lightpaths;
  double traffic = 0;
  /// In the table of pairs.
  int row = 0;
};

using Trunks = std::map<std::pair<int, int>, Trunk>;

Trunks trunks_of(const Sheet& lightpaths);

/// Adds the table of pairs, and its layer.
void describe_trunks(const PlanReader& reader, const Trunks& trunks, Content& content);

}  // namespace lambdaplan::report
