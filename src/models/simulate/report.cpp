#include "schema/models/simulate.hpp"

#include <algorithm>

#include "models/answers.hpp"

namespace lambdaplan::report {
namespace {

void describe_classes(const std::vector<Record>& classes, Content& content) {
  Bars bars{"Percent of the requests of each size, with 95% intervals.", {"blocked, %"}};
  for (const Record& flows : classes) {
    bars.bars.push_back(
        {.label = fmt::format("size {}", flows.amount("value")),
         .lengths = {100 * flows.amount("blocking")},
         .half_width = flows.has("half_width") ? 100 * flows.amount("half_width") : 0});
  }
  if (!classes.empty()) content.pictures.push_back({"Blocking by class", std::move(bars)});
  Sheet sheet{
      table_of("classes", classes, {"value", "offered", "blocked", "blocking", "half_width"}),
      "class"};
  sheet.ties.resize(classes.size());
  content.shortlists.push_back(highest(sheet, "Blocked requests by size", "blocking"));
  content.tables.push_back(std::move(sheet));
}

Answer requests_carried(const PlanReader& reader, const Sheet& classes) {
  const Record& result = reader.decisions;
  if (result.has("mttr")) {
    return {fmt::format("Growth for {} time units", readable(result.number("mttr"))),
            "The mean time until an increment is first rejected, as this replay measured it."};
  }
  const double blocking = reader.plan.objective.value_or(0);
  Answer answer{readable_share(1 - blocking) + " of the requests",
                fmt::format("{} are blocked{}.", readable_share(blocking),
                            result.has("half_width")
                                ? fmt::format(", give or take {} with 95% confidence",
                                              readable_share(result.number("half_width")))
                                : "")};
  for (const int row : highest(classes, "", "blocking").rows) {
    if (answer.items.size() == 3) break;
    answer.items.push_back({"Blocked of size " + readable(classes.number(row, "value").value()),
                            readable_share(classes.number(row, "blocking").value())});
  }
  return answer;
}

Answer simulated_purchase(const PlanReader& reader, const Resources& links) {
  if (!reader.decisions.has("link_use")) {
    return {"Not measured", "A replay measures no link load. The report of the spare plan tells."};
  }
  if (reader.plan.objective == 0) return {"Nothing yet", "No request was blocked."};
  const auto is_limited = [&](const Node& node) {
    return std::min(key::transmitters.number(node.fields, reader.section),
                    key::receivers.number(node.fields, reader.section)) != unlimited;
  };
  if (std::ranges::none_of(reader.instance.nodes, is_limited))
    return buy_by_load(links, "These links are the busiest on average:", 0);
  Answer answer = buy_by_load(
      links,
      "These links are the busiest, but transceivers, which are not measured, may block too:", 0.5);
  if (!answer.items.empty()) return answer;
  return {"Perhaps transceivers",
          "Judged by what is full, not by prices. No link is half full on average, and the use of "
          "transceivers is not measured."};
}

}  // namespace

Content simulate_content(const PlanReader& reader) {
  Content content{"Blocking"};
  for (const std::string_view name : {"half_width", "bandwidth_blocking", "fairness_ratio", "moves",
                                      "mttr", "mttr_half_width", "estimated_mttr"}) {
    if (reader.decisions.has(name)) content.figures.set(name, reader.decisions.number(name));
  }
  describe_classes(reader.records("classes"), content);

  Sheet links = reader.link_sheet({"load"});
  Resources resources;
  const auto* const use = reader.plan.decisions.get<Fields>("link_use");
  for (int index = 0; index < std::ssize(reader.instance.links); ++index) {
    const Link& link = reader.instance.links[index];
    const double load = use != nullptr ? Record(*use, "link_use").amount(link.id) : 0;
    reader.add(links, link, {load});
    resources.push_back(
        {{"links", index}, reader.link_name(index), "wavelengths", load, 1, 0, false});
  }
  content.layers = {{"Links",
                     use != nullptr ? "The mean share of each link's channels that were in use."
                                    : "A replay measures no link load.",
                     {frame_of(links, "load", use != nullptr ? Scale::load : Scale::plain)}}};
  content.shortlists.insert(content.shortlists.begin(),
                            highest(links, "The fullest links", "load"));
  content.tables.push_back(std::move(links));
  content.tables.push_back(reader.plain_node_sheet());

  Sheet demands = PlanReader::connection_sheet("demands", "demand", {"value", "erlangs", "volume"});
  for (const Demand& demand : reader.instance.demands) {
    const double size = key::value.number(demand.fields);
    const auto* const each = demand.fields.get<double>(key::erlangs.name);
    const double erlangs = (each != nullptr ? *each : 1) * key::count.number(demand.fields) *
                           key::load.number(reader.section);
    reader.add(demands, demand, {size, erlangs, size * erlangs});
    content.traffic.push_back({size * erlangs});
  }
  content.layers.push_back(
      largest_layer("Demands", demands, "volume", "The traffic that is offered"));
  content.tables.push_back(std::move(demands));
  content.answers = answers_of(
      requests_carried(reader, content.table("classes")),
      {"Not priced", "A simulation takes the equipment as given, and counts what it blocks."},
      resources, simulated_purchase(reader, resources));
  return content;
}

}  // namespace lambdaplan::report
