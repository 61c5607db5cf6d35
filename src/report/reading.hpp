// What every model's digest works with.
#pragma once

#include <span>

#include "network/record.hpp"
#include "network/setting.hpp"
#include "network/text.hpp"
#include "report/digest.hpp"

namespace lambdaplan::report {

/// Each node's name or else its id, and both where the name is not unique.
std::vector<std::string> names_of(const std::vector<Node>& nodes);

struct Reading {
  explicit Reading(const SavedPlan& saved);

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

Digest digest_groom(const Reading& reading);
Digest digest_rwa(const Reading& reading);
Digest digest_topology(const Reading& reading);
Digest digest_multiperiod(const Reading& reading);
Digest digest_provision(const Reading& reading);
Digest digest_spare(const Reading& reading);
Digest digest_simulate(const Reading& reading);
Digest digest_wireless(const Reading& reading);

}  // namespace lambdaplan::report
