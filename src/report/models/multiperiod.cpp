#include <algorithm>
#include <numeric>

#include "network/schemas/common.hpp"
#include "report/optical_layer.hpp"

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

void add_period(const Reading& reading, const Record& configuration, std::size_t period,
                std::size_t periods, Uses& uses) {
  std::vector<PeriodUse*> by_lightpath;
  for (const Record& lightpath : configuration.records("lightpaths")) {
    std::vector<PeriodUse>& pair = uses[{lightpath.lookup("source", reading.nodes, "node"),
                                         lightpath.lookup("target", reading.nodes, "node")}];
    pair.resize(periods);
    by_lightpath.emplace_back(&pair[period])->capacity += key::capacity.number(reading.section);
  }
  for (const Record& route : configuration.records("routes")) {
    const double traffic =
        traffic_in(reading.instance.demands[route.lookup("demand", reading.demands, "demand")],
                   period) *
        (route.has("share") ? route.amount("share") : 1);
    for (const int lightpath : route.positions("lightpaths", by_lightpath.size())) {
      by_lightpath[lightpath]->traffic += traffic;
    }
  }
}

void describe_loads(const Reading& reading, const Uses& uses, std::size_t periods, Digest& digest) {
  Grid grid{"How full the lightpaths between two nodes are. The fullest come first.", "Period",
            std::vector<double>(periods, 1)};
  Table table{"loads", {"source", "target", "period", "traffic", "capacity", "load"}};
  std::vector<PeriodUse> totals(periods);
  for (const auto& [ends, by_period] : uses) {
    Grid::Row& row =
        grid.rows.emplace_back(Grid::Row{reading.pair(ends.first, ends.second, true), {}});
    for (std::size_t period = 0; period < periods; ++period) {
      const auto [traffic, capacity] = by_period[period];
      row.cells.push_back(share(traffic, capacity));
      table.rows.push_back({reading.names[ends.first], reading.names[ends.second], period + 1,
                            traffic, capacity, row.cells.back()});
      totals[period] = {totals[period].traffic + traffic, totals[period].capacity + capacity};
    }
  }
  std::ranges::stable_sort(grid.rows, std::greater(), [](const Grid::Row& row) {
    return std::reduce(row.cells.begin(), row.cells.end());
  });
  Lines lines{"Summed over all lightpaths.", "Period", {{"traffic"}, {"capacity"}}};
  for (std::size_t period = 0; period < periods; ++period) {
    lines.series[0].points.emplace_back(period, totals[period].traffic);
    lines.series[1].points.emplace_back(period, totals[period].capacity);
    lines.x_labels.push_back(std::to_string(period + 1));
  }
  digest.pictures = {{"Load by period", std::move(lines)},
                     {"Load by lightpath and period", std::move(grid)}};
  digest.bottlenecks.push_back(table.highest("The fullest lightpaths", "load"));
  digest.tables.push_back(std::move(table));
}

/// Under the independent strategy, each row says which period it is of.
void append(Table& whole, Table part, const Value& period) {
  whole = {part.name, part.header, std::move(whole.rows)};
  whole.header.emplace_back("period");
  for (List& row : part.rows) whole.rows.emplace_back(std::move(row)).push_back(period);
}

}  // namespace

Digest digest_multiperiod(const Reading& reading) {
  std::size_t periods = 1;
  for (const Demand& demand : reading.instance.demands) {
    periods = std::max(periods, key::values.numbers(demand.fields).size());
  }
  const bool changes = reading.decisions.has("periods");
  const std::vector<Record> configurations =
      changes ? reading.records("periods") : std::vector{reading.decisions};
  Digest digest{.objective_name = "Cost", .tables = std::vector<Table>(2)};
  OpticalLayer layer(reading);
  for (std::size_t index = 0; index < configurations.size(); ++index) {
    const std::vector<Record> lightpaths = configurations[index].records("lightpaths");
    layer.add(lightpaths);
    const Value period = changes ? Value(index + 1) : Value("all");
    append(digest.tables[0], lightpath_table(lightpaths, {}), period);
    append(digest.tables[1],
           table_of("routes", configurations[index].records("routes"),
                    {"demand", "share", "lightpaths"}),
           period);
  }
  digest.figures = {{"lightpaths", share(static_cast<double>(digest.tables[0].rows.size()),
                                         static_cast<double>(configurations.size()))},
                    {"periods", periods}};
  Uses uses;
  for (std::size_t period = 0; period < periods; ++period) {
    add_period(reading, configurations.at(changes ? period : 0), period, periods, uses);
  }
  describe_loads(reading, uses, periods, digest);
  layer.describe(digest);
  return digest;
}

}  // namespace lambdaplan::report
