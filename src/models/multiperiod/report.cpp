#include <algorithm>
#include <numeric>

#include "models/optical_content.hpp"
#include "schema/models/common.hpp"

namespace lambdaplan::report {
namespace {

struct PeriodUse {
  double traffic = 0;
  double capacity = 0;
};

/// By node pair and period.
using Uses = std::map<std::pair<int, int>, std::vector<PeriodUse>>;

double traffic_in(const Demand& demand, std::size_t period) {
  const auto* const values = demand.fields.get<List>(key::values.name);
  const double value =
      values != nullptr ? *values->at(period).get<double>() : key::value.number(demand.fields);
  return value * key::count.number(demand.fields);
}

void add_period(const PlanReader& reader, const Record& configuration, std::size_t period,
                std::size_t periods, Uses& uses) {
  std::vector<PeriodUse*> by_lightpath;
  for (const Record& lightpath : configuration.records("lightpaths")) {
    std::vector<PeriodUse>& pair = uses[{lightpath.lookup("source", reader.nodes, "node"),
                                         lightpath.lookup("target", reader.nodes, "node")}];
    pair.resize(periods);
    by_lightpath.emplace_back(&pair[period])->capacity += key::capacity.number(reader.section);
  }
  for (const Record& route : configuration.records("routes")) {
    const double traffic =
        traffic_in(reader.instance.demands[route.lookup("demand", reader.demands, "demand")],
                   period) *
        (route.has("share") ? route.amount("share") : 1);
    for (const int lightpath : route.positions("lightpaths", by_lightpath.size())) {
      by_lightpath[lightpath]->traffic += traffic;
    }
  }
}

void describe_loads(const PlanReader& reader, const Uses& uses, std::size_t periods,
                    Content& content) {
  Grid grid{"How full the lightpaths between two nodes are. The fullest come first.", "Period",
            std::vector<double>(periods, 1)};
  Table table{"loads", {"source", "target", "period", "traffic", "capacity", "load"}};
  std::vector<PeriodUse> totals(periods);
  for (const auto& [ends, by_period] : uses) {
    Grid::Row& row =
        grid.rows.emplace_back(Grid::Row{reader.pair(ends.first, ends.second, true), {}});
    for (std::size_t period = 0; period < periods; ++period) {
      const auto [traffic, capacity] = by_period[period];
      row.cells.push_back(share(traffic, capacity));
      table.rows.push_back({reader.names[ends.first], reader.names[ends.second], period + 1,
                            traffic, capacity, row.cells.back()});
      totals[period] = {totals[period].traffic + traffic, totals[period].capacity + capacity};
    }
  }
  std::ranges::stable_sort(grid.rows, std::greater(), [](const Grid::Row& row) {
    return std::reduce(row.cells.begin(), row.cells.end());
  });
  Curves lines{"Summed over all lightpaths.", "Period", {{"traffic"}, {"capacity"}}};
  for (std::size_t period = 0; period < periods; ++period) {
    lines.series[0].points.emplace_back(period, totals[period].traffic);
    lines.series[1].points.emplace_back(period, totals[period].capacity);
    lines.x_labels.push_back(std::to_string(period + 1));
  }
  content.pictures = {{"Load by period", std::move(lines)},
                      {"Load by lightpath and period", std::move(grid)}};
  content.bottlenecks.push_back(highest(table, "The fullest lightpaths", "load"));
  content.tables.push_back(std::move(table));
}

/// Under the independent strategy, each row says which period it is of.
void append(Table& whole, Table part, const Value& period) {
  whole = {part.name, part.header, std::move(whole.rows)};
  whole.header.emplace_back("period");
  for (List& row : part.rows) whole.rows.emplace_back(std::move(row)).push_back(period);
}

}  // namespace

Content multiperiod_content(const PlanReader& reader) {
  std::size_t periods = 1;
  for (const Demand& demand : reader.instance.demands) {
    periods = std::max(periods, key::values.numbers(demand.fields).size());
  }
  const bool changes = reader.decisions.has("periods");
  const std::vector<Record> configurations =
      changes ? reader.records("periods") : std::vector{reader.decisions};
  Content content{.objective_name = "Cost", .tables = std::vector<Table>(2)};
  OpticalContent layer(reader);
  for (std::size_t index = 0; index < configurations.size(); ++index) {
    const std::vector<Record> lightpaths = configurations[index].records("lightpaths");
    layer.add(lightpaths);
    const Value period = changes ? Value(index + 1) : Value("all");
    append(content.tables[0], lightpath_table(lightpaths, {}), period);
    append(content.tables[1],
           table_of("routes", configurations[index].records("routes"),
                    {"demand", "share", "lightpaths"}),
           period);
  }
  content.figures = {{"lightpaths", share(static_cast<double>(content.tables[0].rows.size()),
                                          static_cast<double>(configurations.size()))},
                     {"periods", periods}};
  Uses uses;
  for (std::size_t period = 0; period < periods; ++period) {
    add_period(reader, configurations.at(changes ? period : 0), period, periods, uses);
  }
  describe_loads(reader, uses, periods, content);
  layer.describe(content);
  return content;
}

}  // namespace lambdaplan::report
