#include "schema/models/spare.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "models/answers.hpp"
#include "models/spare/growth.hpp"

namespace lambdaplan::report {
namespace {

struct ArcUse {
  double traffic = 0;
  double spare = 0;
  /// Of the demands that cross it.
  double rejection_rate = 0;
  std::vector<int> demands = {};

  [[nodiscard]] bool is_used() const { return traffic + spare > 0; }
};

/// The table has a row for each direction in use, and one for a link that is idle.
Resources describe_links(const PlanReader& reader, const std::vector<ArcUse>& arcs, double unit,
                         Sheet& demands, Content& content) {
  Sheet sheet =
      PlanReader::connection_sheet("links", "link", {"capacity", "traffic", "spare", "load"});
  Bars bars{"The capacity of each link and direction. Those with the least to spare come first.",
            {"traffic", "spare", "unused"}};
  Frame frame{"links"};
  Resources resources;
  for (int arc = 0; arc < std::ssize(arcs); ++arc) {
    const ArcUse& use = arcs[arc];
    if (!use.is_used() && (arc % 2 == 1 || arcs[arc + 1].is_used())) continue;
    Link link = reader.instance.links[arc / 2];
    if (arc % 2 == 1) std::swap(link.source, link.target);
    const bool is_known =
        link.fields.contains(key::units.name) || reader.section.contains(key::units.name);
    const double capacity = is_known ? unit * key::units.number(link.fields, reader.section) : 0;
    const Row row{sheet.name, static_cast<int>(sheet.rows.size())};
    const std::string name = reader.pair(link.source, link.target, true);
    const Frame::Stroke stroke{row.index, share(use.traffic, capacity)};
    reader.add(sheet, link, {capacity, use.traffic, use.spare, stroke.value});
    for (const int demand : use.demands) demands.ties[demand].parts.push_back(row);
    if (use.is_used()) {
      bars.bars.push_back(
          {name, {use.traffic, use.spare, capacity - use.traffic - use.spare}, row});
    }
    // Only a link with no whole unit left holds back the spare of its demands.
    const bool is_exhausted = capacity - use.traffic - use.spare < (1 - 1e-6) * unit;
    resources.push_back(
        {row, name, "capacity", use.traffic, capacity, is_exhausted ? use.rejection_rate : 0});
    if (std::ssize(frame.strokes) == arc / 2) frame.strokes.push_back(stroke);
    if (stroke.value > frame.strokes.back().value) frame.strokes.back() = stroke;
  }
  std::ranges::stable_sort(bars.bars, {},
                           [](const Bars::Bar& bar) { return bar.lengths[1] + bar.lengths[2]; });
  content.pictures.push_back({"Spare by link", std::move(bars)});
  content.layers.push_back(
      {"Links",
       "The share of each link that today's traffic takes, in its busier direction.",
       {std::move(frame)}});
  content.shortlists.push_back(highest(sheet, "The fullest links", "load"));
  content.tables.push_back(std::move(sheet));
  return resources;
}

Answer spare_purchase(const Resources& links) {
  Answer answer = buy_by_price(links, "");
  if (answer.items.empty()) return {"Nothing yet", "No link holds back the growth of a demand."};
  answer.detail =
      "Judged by what growing traffic lacks, not by prices. These links have no unit left, and "
      "their demands the highest rate of rejection:";
  return answer;
}

}  // namespace

Content spare_content(const PlanReader& reader) {
  const Instance& instance = reader.instance;
  // The instance counts in whole units, but the report speaks in the measure of the user's file.
  const double unit = key::unit.number(reader.plan.run);
  at_place("run: \"unit\"", [&] { key::unit.check(unit); });
  const Value* const measure = reader.plan.run.find("unit_gbps");
  const std::string measure_name = measure != nullptr && *measure == 1.0 ? "Gbit/s" : reader.unit();
  std::vector<double> spare(instance.demands.size());
  const Record given = reader.decisions.record("spare");
  for (const auto& [id, units] : given.fields()) {
    spare[reader.demands.find(id).value()] = *units.get<double>();
  }
  const double spare_units = std::reduce(spare.begin(), spare.end());
  Content content{.objective_name = "Rejection rate",
                  .figures = {{"spare_units", spare_units}},
                  .traffic = reader.traffic(1)};
  for (Carriage& each : content.traffic) each = {unit * each.offered, unit * each.offered};
  Sheet demands =
      PlanReader::connection_sheet("demands", "demand", {"value", "spare", "rejection_rate"});
  std::vector<ArcUse> arcs(2 * instance.links.size());
  for (int index = 0; index < std::ssize(spare); ++index) {
    const Demand& demand = instance.demands[index];
    const double value = key::value.number(demand.fields);
    const double count = key::count.number(demand.fields);
    const double rate =
        value + spare[index] >= key::max_value.number(demand.fields)
            ? 0
            : count * Growth(value, key::increment_rate.number(demand.fields, reader.section),
                             key::decrement_rate.number(demand.fields, reader.section))
                          .rate(spare[index]);
    for (const int arc : reader.arcs(
             demand.source,
             Record(demand.fields, demand.id).lookups(key::route.name, reader.links, "link"))) {
      arcs[arc].traffic += unit * count * value;
      arcs[arc].spare += unit * count * spare[index];
      arcs[arc].rejection_rate += rate;
      arcs[arc].demands.push_back(index);
    }
    reader.add(demands, demand, {unit * value, unit * spare[index], rate});
  }
  const Resources links = describe_links(reader, arcs, unit, demands, content);
  content.shortlists.push_back(
      highest(demands, "The demands most likely to be rejected first", "rejection_rate"));
  content.layers.push_back(
      largest_layer("At risk", demands, "rejection_rate", "The demands' rates of rejection"));
  content.tables.push_back(std::move(demands));
  content.tables.push_back(reader.plain_node_sheet());

  Answer carried = what_is_carried(reader, content, measure_name);
  if (reader.decisions.has("mttr")) {
    content.figures.set("mttr", reader.decisions.number("mttr"));
    carried.items.push_back(
        {"Mean time to the first rejection", readable(reader.decisions.number("mttr"))});
  }
  content.answers = answers_of(
      std::move(carried),
      what_it_costs(reader, "Rejection rate",
                    {{fmt::format("Spare {} given to demands", measure_name), unit * spare_units}}),
      links, spare_purchase(links));
  return content;
}

}  // namespace lambdaplan::report
