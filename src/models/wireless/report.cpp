#include "schema/models/wireless.hpp"

#include <algorithm>
#include <map>

#include "models/plan_reader.hpp"

namespace lambdaplan::report {
namespace {

struct Activity {
  double airtime = 0;
  /// By slot: 1 plus a channel in use.
  std::map<std::size_t, int> channels;
};

using Activities = std::map<std::pair<int, int>, Activity>;

Table node_table(const PlanReader& reader, const Activities& activities) {
  std::vector<double> busy(reader.instance.nodes.size());
  for (const auto& [ends, activity] : activities) {
    busy[ends.first] += activity.airtime;
    busy[ends.second] += activity.airtime;
  }
  Table table{"nodes", {"id", "name", "radios", "load"}};
  for (std::size_t index = 0; index < busy.size(); ++index) {
    const Node& node = reader.instance.nodes[index];
    const double radios = key::radios.number(node.fields, reader.section);
    table.rows.push_back({node.id, reader.names[index], radios, share(busy[index], radios)});
  }
  return table;
}

void describe_links(const PlanReader& reader, const Activities& activities, Grid grid,
                    Content& content) {
  std::vector<std::pair<std::pair<int, int>, Activity>> busiest(activities.begin(),
                                                                activities.end());
  std::ranges::stable_sort(busiest, std::greater(),
                           [](const auto& entry) { return entry.second.airtime; });
  Table table{"links", {"source", "target", "airtime"}};
  content.map.caption = "The share of the time that each link sends, summed over its channels.";
  for (const auto& [ends, activity] : busiest) {
    const std::string name = reader.pair(ends.first, ends.second, true);
    table.rows.push_back({reader.names[ends.first], reader.names[ends.second], activity.airtime});
    content.map.strokes.push_back({ends.first, ends.second, activity.airtime, name});
    std::vector<double>& cells =
        grid.rows.emplace_back(Grid::Row{name, std::vector<double>(grid.widths.size())}).cells;
    for (const auto& [slot, channel] : activity.channels) {
      cells[slot] = channel;
      while (std::ssize(grid.categories) < channel) {
        grid.categories.push_back(fmt::format("channel {}", grid.categories.size()));
      }
    }
  }
  content.pictures.push_back({"Schedule", std::move(grid)});
  content.bottlenecks.push_back(highest(table, "The busiest links", "airtime"));
  content.tables.push_back(std::move(table));
}

}  // namespace

Content wireless_content(const PlanReader& reader) {
  Grid grid{"When each link sends, and on which channel. The busiest come first.",
            "Share of the frame",
            {}};
  Table schedule{"schedule",
                 {"slot", "share", "source", "target", "channel", "source_radio", "target_radio"}};
  Activities activities;
  double at_once = 0;
  for (const Record& slot : reader.records("schedule")) {
    const std::vector<Record> transmissions = slot.records("transmissions");
    for (const Record& each : transmissions) {
      Activity& activity = activities[{each.lookup("source", reader.nodes, "node"),
                                       each.lookup("target", reader.nodes, "node")}];
      activity.airtime += slot.amount("share");
      activity.channels[grid.widths.size()] = 1 + each.whole("channel");
      at_once += slot.amount("share");
    }
    for (List& row : table_of("", transmissions, schedule.header).rows) {
      row[0] = grid.widths.size();
      row[1] = slot.amount("share");
      schedule.rows.push_back(std::move(row));
    }
    grid.widths.push_back(slot.amount("share"));
  }
  Content content{"Multiple of the demands",
                  {{"schedule_slots", grid.widths.size()}, {"transmissions_at_once", at_once}}};
  content.tables = {std::move(schedule),
                    table_of("routes", reader.records("routes"), {"demand", "amount", "nodes"}),
                    node_table(reader, activities)};
  content.bottlenecks.push_back(
      highest(content.tables.back(), "The nodes whose radios are busiest", "load"));
  describe_links(reader, activities, std::move(grid), content);
  return content;
}

}  // namespace lambdaplan::report
