// Instances and plans in files. Every function throws InputError on bad input.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lambdaplan/error.hpp"
#include "lambdaplan/instance.hpp"
#include "lambdaplan/plan.hpp"

namespace lambdaplan {

/// The files of one instance, as the command takes them.
struct Sources {
  std::filesystem::path network;
  std::optional<std::filesystem::path> nodes = {};
  /// Several make one period each.
  std::vector<std::filesystem::path> demands = {};
  /// They settle what the files leave open, such as {"length_unit", "m"}. See docs/formats.md.
  /// For `flexgrid`, give {"optical", true}.
  Fields settings = {};
  /// GNPy's equipment files, for `flexgrid`. They imply "optical".
  std::vector<std::filesystem::path> equipment = {};
};

/// Does the work of the four functions below, and lets each file bear on how the others are read.
Instance read_sources(const Sources& sources, Notes& notes);

/// Detects the format and the encoding by content. A plan gives the instance that it holds.
Instance read_instance(const std::filesystem::path& file, Notes& notes);

/// Lays the node fields of another file, such as a CSV of positions, over the instance's.
void read_nodes(const std::filesystem::path& file, Instance& instance, Notes& notes);

/// Replaces the instance's demands by those of another file.
void read_demands(const std::filesystem::path& file, Instance& instance, Notes& notes);

/// The same for `multiperiod`: each file is one period of the demands' `values`.
void read_periods(const std::vector<std::filesystem::path>& files, Instance& instance,
                  Notes& notes);

SavedPlan read_plan(const std::filesystem::path& file, Notes& notes);

std::string to_json(const Instance& instance);
std::string to_json(const SavedPlan& plan);

/// One request to GNPy for each lightpath of a `flexgrid` plan on a GNPy topology.
std::string to_gnpy_requests(const SavedPlan& plan);
/// That plan's modes as extra equipment, for those that GNPy's own files lack.
std::string to_gnpy_transceivers(const SavedPlan& plan);

/// Writes the file whole or leaves it as it was.
void write_file(const std::filesystem::path& file, std::string_view content);

}  // namespace lambdaplan
