#include "network/schemas/spare.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "network/growth.hpp"
#include "report/reading.hpp"

namespace lambdaplan::report {
namespace {

struct ArcUse {
  double traffic = 0;
  double spare = 0;
};

void describe_links(const Reading& reading, const std::vector<ArcUse>& arcs, Digest& digest) {
  Table table{"links", {"id", "source", "target", "capacity", "traffic", "spare", "load"}};
  Bars bars{"The units of each link and direction. Those with the least to spare come first.",
            {"traffic", "spare", "unused"}};
  digest.map.caption =
      "The share of each link that today's traffic takes, in its busier direction.";
  for (int index = 0; index < std::ssize(reading.instance.links); ++index) {
    Link link = reading.instance.links[index];
    double highest = 0;
    for (const auto [traffic, spare] : {arcs[2 * index], arcs[2 * index + 1]}) {
      if (traffic + spare > 0) {
        const double capacity = key::units.number(link.fields, reading.section);
        table.rows.push_back(
            reading.row_of(link, {capacity, traffic, spare, share(traffic, capacity)}));
        bars.bars.push_back({reading.pair(link.source, link.target, true),
                             {traffic, spare, capacity - traffic - spare}});
        highest = std::max(highest, share(traffic, capacity));
      }
      std::swap(link.source, link.target);
    }
    digest.map.strokes.push_back(reading.stroke_of(index, highest));
  }
  std::ranges::stable_sort(bars.bars, {},
                           [](const Bars::Bar& bar) { return bar.lengths[1] + bar.lengths[2]; });
  digest.pictures.push_back({"Spare by link", std::move(bars)});
  digest.bottlenecks.push_back(table.highest("The fullest links", "load"));
  digest.tables.push_back(std::move(table));
}

}  // namespace

Digest digest_spare(const Reading& reading) {
  const Instance& instance = reading.instance;
  std::vector<double> spare(instance.demands.size());
  const Record given = reading.decisions.record("spare");
  for (const auto& [id, units] : given.fields()) {
    spare[reading.demands.find(id).value()] = *units.get<double>();
  }
  Digest digest{"Rejection rate", {{"spare_units", std::reduce(spare.begin(), spare.end())}}};
  if (reading.decisions.has("mttr")) digest.figures.set("mttr", reading.decisions.number("mttr"));
  Table demands{"demands", {"id", "source", "target", "value", "spare", "rejection_rate"}};
  std::vector<ArcUse> arcs(2 * instance.links.size());
  for (std::size_t index = 0; index < spare.size(); ++index) {
    const Demand& demand = instance.demands[index];
    const double value = key::value.number(demand.fields);
    const double count = key::count.number(demand.fields);
    for (const int arc : reading.arcs(
             demand.source,
             Record(demand.fields, demand.id).lookups(key::route.name, reading.links, "link"))) {
      arcs[arc] = {arcs[arc].traffic + count * value, arcs[arc].spare + count * spare[index]};
    }
    const auto rate = [&] {
      return Growth(value, key::increment_rate.number(demand.fields, reading.section),
                    key::decrement_rate.number(demand.fields, reading.section))
          .rate(spare[index]);
    };
    demands.rows.push_back(reading.row_of(
        demand,
        {value, spare[index],
         value + spare[index] >= key::max_value.number(demand.fields) ? 0 : count * rate()}));
  }
  describe_links(reading, arcs, digest);
  digest.rejected =
      demands.highest("The demands most likely to be rejected first", "rejection_rate");
  digest.tables.push_back(std::move(demands));
  return digest;
}

}  // namespace lambdaplan::report
