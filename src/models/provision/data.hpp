// An instance that is ready to solve: a whole one, or the part that one operator holds.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "lambdaplan/provision.hpp"

namespace lambdaplan::provision {

enum class Part : std::uint8_t { whole, core, network };

/// In the order of `key::utilities`.
enum class Utility : std::uint8_t { linear, concurrent, gaussian, elastic, delay };

/// Links and demands are indices into the instance.
struct DataNetwork {
  std::string id;
  Utility utility = Utility::linear;
  double weight = 1;
  std::vector<int> links;
  std::vector<int> demands;
};

struct Data {
  /// Resolves the settings, and names the network of every demand. Throws InputError.
  Data(Instance given, Notes& notes, Part part);

  [[nodiscard]] const Fields& section() const;

  /// About the entries that a price update of the largest network touches.
  [[nodiscard]] double work() const;

  Instance instance;
  /// What was done to the demands, for the plan's `run`.
  Fields preparation;
  std::vector<int> core_links;
  std::vector<int> gateways;
  std::vector<DataNetwork> networks;
};

}  // namespace lambdaplan::provision
