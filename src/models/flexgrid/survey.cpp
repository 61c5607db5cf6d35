#include "models/flexgrid/survey.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "schema/models/flexgrid.hpp"

namespace lambdaplan::flexgrid {
namespace {

std::optional<double> surveyed_km(const Instance& instance, const std::vector<int>& arcs) {
  double km = 0;
  for (const int arc : arcs) {
    const auto* const length = instance.links[arc / 2].fields.get<double>(key::length_km.name);
    if (length == nullptr) return std::nullopt;
    km += *length;
  }
  return km;
}

std::optional<double> surveyed_snr_db(const report::PlanReader& reader, const Survey::ModeUse& mode,
                                      const std::vector<int>& arcs) {
  double noise = 0;
  for (const int arc : arcs) {
    const Fields& link = reader.instance.links[arc / 2].fields;
    const auto* const by_mode = link.get<Fields>(key::link_snr_db.name);
    const auto* const snr_db = by_mode != nullptr ? by_mode->get<double>(mode.id)
                                                  : link.get<double>(key::link_snr_db.name);
    if (snr_db == nullptr) return std::nullopt;
    noise += std::pow(10, -*snr_db / 10);
  }
  if (const auto* const baud = mode.fields.get<double>(key::mode::baud_gbd.name)) {
    constexpr double reference_ghz = 12.5;
    noise = std::expm1(noise * *baud / reference_ghz) * reference_ghz / *baud;
  }
  noise += std::pow(10, -key::terminal_snr_db.number(mode.fields, reader.section) / 10);
  return -10 * std::log10(noise);
}

Survey::Carrier survey_lightpath(const report::PlanReader& reader, const Record& record, int index,
                                 const Survey::ModeUse& mode) {
  Survey::Carrier carrier{.source = record.lookup("source", reader.nodes, "node"),
                          .target = record.lookup("target", reader.nodes, "node"),
                          .mode = index,
                          .slot = record.whole("slot"),
                          .slots = as_count(key::mode::slots.number(mode.fields)),
                          .cost = 2 * key::mode::cost.number(mode.fields)};
  carrier.arcs = reader.arcs(carrier.source, record.lookups("links", reader.links, "link"));
  for (const int arc : carrier.arcs) {
    const Fields& link = reader.instance.links[arc / 2].fields;
    carrier.cost += key::lightpath_link_cost.number(link, reader.section) +
                    key::slot_cost.number(link, reader.section) * carrier.slots;
  }
  carrier.km = surveyed_km(reader.instance, carrier.arcs);
  if (const double reach = key::reach_km.number(mode.fields); carrier.km && reach != unlimited)
    carrier.spare_km = std::max(0.0, reach - *carrier.km);
  carrier.snr_db = surveyed_snr_db(reader, mode, carrier.arcs);
  if (carrier.snr_db && mode.fields.contains(key::mode::snr_db.name))
    carrier.margin_db = *carrier.snr_db - key::mode::snr_db.number(mode.fields);
  return carrier;
}

void survey_links(const report::PlanReader& reader, Survey& survey) {
  for (const Link& link : reader.instance.links) {
    std::vector<bool> usable(as_count(key::grid_slots.number(link.fields, reader.section)), true);
    for (const double slot : key::occupied.numbers(link.fields)) {
      if (as_count(slot) < std::ssize(usable)) usable[as_count(slot)] = false;
    }
    const int fibres = as_count(key::fibers.number(link.fields));
    const int available = fibres * static_cast<int>(std::ranges::count(usable, true));
    survey.links.push_back({std::move(usable), fibres, available});
  }
  for (const Survey::Carrier& carrier : survey.carriers) {
    for (const int arc : carrier.arcs) {
      std::array<int, 2>& taken = survey.links[arc / 2].taken;
      taken.at(arc % 2) += carrier.slots;
      if (survey.is_two_way) taken.at(1 - arc % 2) += carrier.slots;
    }
  }
  if (!reader.decisions.has("prices")) return;
  for (const Record& price : reader.decisions.record("prices").records("links")) {
    if (const std::optional<int> link = reader.links.find(price.id("id")))
      survey.links[*link].price = price.number("slot");
  }
}

void count_transceiver(Survey& survey, int node, int mode, bool regenerates) {
  for (Survey::Transceivers* const count :
       {&survey.modes[mode].transceivers, &survey.sites[node].transceivers,
        &survey.sites[node].by_mode[mode]}) {
    ++count->all;
    count->regenerating += regenerates ? 1 : 0;
  }
}

void survey_routes(const report::PlanReader& reader, Survey& survey) {
  std::vector<int> routes(reader.instance.demands.size());
  for (const Record& record : reader.records("routes")) {
    const int index = record.lookup("demand", reader.demands, "demand");
    const Demand& demand = reader.instance.demands[index];
    Survey::Way& way = survey.ways.emplace_back(Survey::Way{index, routes[index]++ > 0});
    for (const Value& segment : record.list("segments")) {
      const Fields holder{{"segments", segment}};
      way.segments.push_back(
          Record(holder, record.place()).positions("segments", survey.carriers.size()));
      for (const int member : way.segments.back()) {
        Survey::Carrier& carrier = survey.carriers[member];
        carrier.demand = index;
        carrier.protects = way.protects;
        count_transceiver(survey, carrier.source, carrier.mode, carrier.source != demand.source);
        count_transceiver(survey, carrier.target, carrier.mode, carrier.target != demand.target);
      }
      if (way.segments.size() > 1 && !way.segments.back().empty())
        ++survey.sites[survey.carriers[way.segments.back().front()].source].regenerations;
    }
  }
}

void survey_cuts(const report::PlanReader& reader, Survey& survey) {
  if (!reader.decisions.has("cuts")) return;
  for (const Record& cut : reader.records("cuts")) {
    survey.cuts.push_back(
        cut.has("link")   ? reader.link_name(cut.lookup("link", reader.links, "link"))
        : cut.has("node") ? "node " + reader.names[cut.lookup("node", reader.nodes, "node")]
                          : "risk " + cut.text("risk"));
  }
}

std::vector<int> links_of(const Survey& survey, const Survey::Way& way) {
  std::vector<int> links;
  for (const std::vector<int>& segment : way.segments) {
    if (segment.empty()) continue;
    for (const int arc : survey.carriers[segment.front()].arcs) links.push_back(arc / 2);
  }
  return links;
}

/// A risk is named only if it joins links that are not shared themselves.
Lines shared_by(const report::PlanReader& reader, const std::vector<int>& working,
                const std::vector<int>& protecting) {
  const auto risks_of = [&](int link) {
    return key::risks.texts(reader.instance.links[link].fields);
  };
  const std::set<int> taken(working.begin(), working.end());
  std::set<std::string> exposed;
  for (const int link : working)
    std::ranges::copy(risks_of(link), std::inserter(exposed, exposed.end()));
  Lines shared;
  for (const int link : protecting) {
    if (taken.contains(link)) {
      shared.push_back(reader.link_name(link));
      continue;
    }
    for (const std::string& risk : risks_of(link)) {
      if (exposed.erase(risk) > 0) shared.push_back("risk " + risk);
    }
  }
  return shared;
}

void survey_sharing(const report::PlanReader& reader, Survey& survey) {
  std::vector<const Survey::Way*> working(reader.instance.demands.size());
  for (const Survey::Way& way : survey.ways) {
    const Survey::Way* const first = std::exchange(working[way.demand], &way);
    if (first == nullptr) continue;
    Lines shared = shared_by(reader, links_of(survey, *first), links_of(survey, way));
    if (!shared.empty()) survey.shared[way.demand] = std::move(shared);
  }
}

void survey_traffic(const report::PlanReader& reader, Survey& survey) {
  for (const Record& record : reader.records("blocked"))
    survey.reasons[record.lookup("demand", reader.demands, "demand")] = record.text("reason");
  for (int index = 0; index < std::ssize(reader.instance.demands); ++index) {
    const Demand& demand = reader.instance.demands[index];
    const double value = key::value.number(demand.fields);
    if (value == 0 || demand.source == demand.target) continue;
    ++survey.offered;
    survey.offered_gbps += value;
    if (!survey.reasons.contains(index)) survey.carried_gbps += value;
  }
}

}  // namespace

Survey::Survey(const report::PlanReader& reader)
    : is_two_way(key::two_way.truth(reader.section) && !reader.instance.directed),
      sites(reader.instance.nodes.size()) {
  for (const Record& mode : Record(reader.section, "").records(key::modes.name))
    modes.push_back({mode.text(key::mode::id.name), mode.fields()});
  const IdIndex mode_ids(modes);
  for (const Record& record : reader.records("lightpaths")) {
    const int mode = record.lookup("mode", mode_ids, "mode");
    carriers.push_back(survey_lightpath(reader, record, mode, modes[mode]));
  }
  survey_links(reader, *this);
  survey_routes(reader, *this);
  survey_traffic(reader, *this);
  survey_cuts(reader, *this);
  survey_sharing(reader, *this);
}

int Survey::regenerations() const {
  int count = 0;
  for (const Site& site : sites) count += site.regenerations;
  return count;
}

}  // namespace lambdaplan::flexgrid
