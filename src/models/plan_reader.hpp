// What every model's report works with.
#pragma once

#include <span>

#include "base/text.hpp"
#include "models/report_content.hpp"
#include "schema/record.hpp"
#include "schema/setting.hpp"

namespace lambdaplan::report {

/// Each node's name or else its id, and both where the name is not unique.
std::vector<std::string> names_of(const std::vector<Node>& nodes);

/// To five significant digits, with thousands set apart.
std::string readable(double number);
/// A share to a tenth of a percent, which is 0% or 100% only if the share is.
std::string readable_share(double share);

struct PlanReader {
  explicit PlanReader(const SavedPlan& saved);

  /// None if the plan lacks the key.
  [[nodiscard]] std::vector<Record> records(std::string_view key) const;

  [[nodiscard]] std::string pair(int source, int target, bool is_one_way) const;
  [[nodiscard]] std::string link_name(int link) const;

  /// Empty tables that start with the columns id, source and target, and a way to add their rows.
  [[nodiscard]] Sheet link_sheet(const Lines& columns) const;
  [[nodiscard]] static Sheet connection_sheet(std::string name, std::string noun,
                                              const Lines& columns, bool is_one_way = true);
  void add(Sheet& sheet, const Connection& connection, const List& rest,
           std::vector<Row> parts = {}) const;

  /// The instance's link that a row of the table of links is, if that table has ids.
  [[nodiscard]] std::optional<int> link_of(const Sheet& sheet, int row) const;

  /// With the columns id and name, and a row for each node.
  [[nodiscard]] Sheet node_sheet() const;
  /// The same, with the number of links, for a model that knows no more of its nodes.
  [[nodiscard]] Sheet plain_node_sheet() const;
  /// Each demand with its volume.
  [[nodiscard]] Sheet plain_demand_sheet() const;
  /// A row for each record, with a column for each key, between the ends of its "demand".
  [[nodiscard]] Sheet route_sheet(const std::vector<Record>& routes, Lines keys) const;
  /// Makes the routes, which start with a demand's id, the parts of their demands.
  void tie_routes(const Sheet& routes, Sheet& demand_sheet) const;

  /// Of a demand's value.
  [[nodiscard]] std::string unit() const { return instance.unit_gbps == 1 ? "Gbit/s" : "units"; }

  /// Each demand's volume, of which the same share is carried.
  [[nodiscard]] std::vector<Carriage> traffic(std::optional<double> carried_share) const;

  /// 2 * link + direction, for each link of a path.
  [[nodiscard]] std::vector<int> arcs(int source, const std::vector<int>& path) const;

  const SavedPlan& plan;
  const Instance& instance;
  Fields section;
  Record decisions;
  std::vector<std::string> names = names_of(instance.nodes);
  IdIndex nodes{instance.nodes};
  IdIndex links{instance.links};
  IdIndex demands{instance.demands};
};

/// The records as rows, with a column for each key. A list becomes one text.
Table table_of(std::string name, const std::vector<Record>& records, std::vector<std::string> keys);

/// 0 of nothing.
inline double share(double part, double whole) { return whole > 0 ? part / whole : 0; }

/// Nothing for a limit that is unlimited.
inline Value if_finite(double number) { return number == unlimited ? Value() : Value(number); }

Content groom_content(const PlanReader& reader);
Content rwa_content(const PlanReader& reader);
Content topology_content(const PlanReader& reader);
Content multiperiod_content(const PlanReader& reader);
Content flexgrid_content(const PlanReader& reader);
Content provision_content(const PlanReader& reader);
Content spare_content(const PlanReader& reader);
Content simulate_content(const PlanReader& reader);
Content wireless_content(const PlanReader& reader);

}  // namespace lambdaplan::report
