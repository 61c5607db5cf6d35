#include "models/plan_reader.hpp"

namespace lambdaplan::report {

Content simulate_content(const PlanReader& reader) {
  Content content{"Blocking"};
  for (const std::string_view name : {"half_width", "bandwidth_blocking", "fairness_ratio", "moves",
                                      "mttr", "mttr_half_width", "estimated_mttr"}) {
    if (reader.decisions.has(name)) content.figures.set(name, reader.decisions.number(name));
  }
  const std::vector<Record> classes = reader.records("classes");
  Bars bars{"Percent of the requests of each size, with 95% intervals.", {"blocked, %"}};
  for (const Record& flows : classes) {
    bars.bars.push_back({fmt::format("size {}", flows.amount("value")),
                         {100 * flows.amount("blocking")},
                         flows.has("half_width") ? 100 * flows.amount("half_width") : 0});
  }
  if (!classes.empty()) content.pictures.push_back({"Blocking by class", std::move(bars)});
  content.tables = {
      table_of("classes", classes, {"value", "offered", "blocked", "blocking", "half_width"})};
  content.rejected = highest(content.tables.front(), "Blocked requests by size", "blocking");

  Table links{"links", {"id", "source", "target", "load"}};
  const auto* const use = reader.plan.decisions.get<Fields>("link_use");
  content.map.caption = use != nullptr ? "The mean share of each link's channels that were in use."
                                       : "A replay measures no link load.";
  for (int index = 0; index < std::ssize(reader.instance.links); ++index) {
    const Link& link = reader.instance.links[index];
    const double load = use != nullptr ? Record(*use, "link_use").amount(link.id) : 0;
    links.rows.push_back(reader.row_of(link, {load}));
    content.map.strokes.push_back(reader.stroke_of(index, load));
  }
  content.bottlenecks.push_back(highest(links, "The fullest links", "load"));
  content.tables.push_back(std::move(links));
  return content;
}

}  // namespace lambdaplan::report
