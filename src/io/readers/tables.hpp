// Tables of links, nodes or demands, and matrices. A `find` is empty if the text has no such table.
#pragma once

#include <optional>
#include <string_view>

#include "io/rules/names.hpp"
#include "io/syntax/csv.hpp"

namespace lambdaplan::io {

std::optional<CsvTable> find_link_table(std::string_view text);
/// It has traffic and no lengths.
bool looks_like_demands(const CsvTable& table);
/// The nodes are those that the links name.
Draft links_in(CsvTable table, Reading& reading);

enum class Positions : std::uint8_t { required, optional };

bool has_positions(const CsvTable& table);
std::optional<CsvTable> find_node_table(std::string_view text, Positions positions);
Draft nodes_in(CsvTable table, Positions positions, Reading& reading);

std::optional<CsvTable> find_demand_table(std::string_view text, const NodeFinder& nodes);
bool has_values(const CsvTable& table);
void take_demand_table(CsvTable table, Draft& network, Reading& reading);

/// A row and a column for each node, with the length of each link where they meet.
std::optional<Draft> read_distance_matrix(std::string_view text, Reading& reading);

enum class Labels : std::uint8_t { required, optional };

/// A row for each source and a column for each target. False if the text is no matrix.
bool take_traffic_matrix(std::string_view text, Labels labels, Draft& network, Reading& reading);

/// The nodes as a file without their names counts them. Says what that order is.
std::vector<int> counting_order(const Draft& network, Reading& reading);

}  // namespace lambdaplan::io
