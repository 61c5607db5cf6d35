#include "report/reading.hpp"

namespace lambdaplan::report {

Digest digest_simulate(const Reading& reading) {
  Digest digest{"Blocking"};
  for (const std::string_view name : {"half_width", "bandwidth_blocking", "fairness_ratio", "moves",
                                      "mttr", "mttr_half_width", "estimated_mttr"}) {
    if (reading.decisions.has(name)) digest.figures.set(name, reading.decisions.number(name));
  }
  const std::vector<Record> classes = reading.records("classes");
  Bars bars{"Percent of the requests of each size, with 95% intervals.", {"blocked, %"}};
  for (const Record& flows : classes) {
    bars.bars.push_back({fmt::format("size {}", flows.amount("value")),
                         {100 * flows.amount("blocking")},
                         flows.has("half_width") ? 100 * flows.amount("half_width") : 0});
  }
  if (!classes.empty()) digest.pictures.push_back({"Blocking by class", std::move(bars)});
  digest.tables = {
      table_of("classes", classes, {"value", "offered", "blocked", "blocking", "half_width"})};
  digest.rejected = digest.tables.front().highest("Blocked requests by size", "blocking");

  Table links{"links", {"id", "source", "target", "load"}};
  const auto* const use = reading.plan.decisions.get<Fields>("link_use");
  digest.map.caption = use != nullptr ? "The mean share of each link's channels that were in use."
                                      : "A replay measures no link load.";
  for (int index = 0; index < std::ssize(reading.instance.links); ++index) {
    const Link& link = reading.instance.links[index];
    const double load = use != nullptr ? Record(*use, "link_use").amount(link.id) : 0;
    links.rows.push_back(reading.row_of(link, {load}));
    digest.map.strokes.push_back(reading.stroke_of(index, load));
  }
  digest.bottlenecks.push_back(links.highest("The fullest links", "load"));
  digest.tables.push_back(std::move(links));
  return digest;
}

}  // namespace lambdaplan::report
