#include "schema/models/spare.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "models/plan_reader.hpp"
#include "models/spare/growth.hpp"

namespace lambdaplan::report {
namespace {

struct ArcUse {
  double traffic = 0;
  double spare = 0;
};

void describe_links(const PlanReader& reader, const std::vector<ArcUse>& arcs, Content& content) {
  Table table{"links", {"id", "source", "target", "capacity", "traffic", "spare", "load"}};
  Bars bars{"The units of each link and direction. Those with the least to spare come first.",
            {"traffic", "spare", "unused"}};
  content.map.caption =
      "The share of each link that today's traffic takes, in its busier direction.";
  for (int index = 0; index < std::ssize(reader.instance.links); ++index) {
    Link link = reader.instance.links[index];
    double highest = 0;
    for (const auto [traffic, spare] : {arcs[2 * index], arcs[2 * index + 1]}) {
      if (traffic + spare > 0) {
        const double capacity = key::units.number(link.fields, reader.section);
        table.rows.push_back(
            reader.row_of(link, {capacity, traffic, spare, share(traffic, capacity)}));
        bars.bars.push_back({reader.pair(link.source, link.target, true),
                             {traffic, spare, capacity - traffic - spare}});
        highest = std::max(highest, share(traffic, capacity));
      }
      std::swap(link.source, link.target);
    }
    content.map.strokes.push_back(reader.stroke_of(index, highest));
  }
  std::ranges::stable_sort(bars.bars, {},
                           [](const Bars::Bar& bar) { return bar.lengths[1] + bar.lengths[2]; });
  content.pictures.push_back({"Spare by link", std::move(bars)});
  content.bottlenecks.push_back(highest(table, "The fullest links", "load"));
  content.tables.push_back(std::move(table));
}

}  // namespace

Content spare_content(const PlanReader& reader) {
  const Instance& instance = reader.instance;
  std::vector<double> spare(instance.demands.size());
  const Record given = reader.decisions.record("spare");
  for (const auto& [id, units] : given.fields()) {
    spare[reader.demands.find(id).value()] = *units.get<double>();
  }
  Content content{"Rejection rate", {{"spare_units", std::reduce(spare.begin(), spare.end())}}};
  if (reader.decisions.has("mttr")) content.figures.set("mttr", reader.decisions.number("mttr"));
  Table demands{"demands", {"id", "source", "target", "value", "spare", "rejection_rate"}};
  std::vector<ArcUse> arcs(2 * instance.links.size());
  for (std::size_t index = 0; index < spare.size(); ++index) {
    const Demand& demand = instance.demands[index];
    const double value = key::value.number(demand.fields);
    const double count = key::count.number(demand.fields);
    for (const int arc : reader.arcs(
             demand.source,
             Record(demand.fields, demand.id).lookups(key::route.name, reader.links, "link"))) {
      arcs[arc] = {arcs[arc].traffic + count * value, arcs[arc].spare + count * spare[index]};
    }
    const auto rate = [&] {
      return Growth(value, key::increment_rate.number(demand.fields, reader.section),
                    key::decrement_rate.number(demand.fields, reader.section))
          .rate(spare[index]);
    };
    demands.rows.push_back(reader.row_of(
        demand,
        {value, spare[index],
         value + spare[index] >= key::max_value.number(demand.fields) ? 0 : count * rate()}));
  }
  describe_links(reader, arcs, content);
  content.rejected =
      highest(demands, "The demands most likely to be rejected first", "rejection_rate");
  content.tables.push_back(std::move(demands));
  return content;
}

}  // namespace lambdaplan::report
