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

struct PlanReader {
  explicit PlanReader(const SavedPlan& saved);

  /// None if the plan lacks the key.
  [[nodiscard]] std::vector<Record> records(std::string_view key) const;

  [[nodiscard]] std::string pair(int source, int target, bool is_one_way) const;
  [[nodiscard]] std::string link_name(int link) const;

  /// A row that starts with the columns id, source and target.
  [[nodiscard]] List row_of(const Connection& connection, const List& rest) const;
  [[nodiscard]] Map::Stroke stroke_of(int link, double load) const;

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
