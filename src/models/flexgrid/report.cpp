#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "models/flexgrid/survey.hpp"
#include "models/optical_content.hpp"
#include "schema/models/flexgrid.hpp"

namespace lambdaplan::report {
namespace {

using flexgrid::Survey;

/// To a thousandth, which is finer than any length or ratio is known.
Value measured(std::optional<double> number) {
  return number ? Value(std::round(*number * 1000) / 1000 + 0.0) : Value();
}

std::string_view role_of(bool protects) { return protects ? "protection" : "working"; }

class GridContent {
 public:
  explicit GridContent(const PlanReader& reader) : reader_(reader) {}

  Content describe() {
    add_figures();
    if (!survey_.carriers.empty()) content_.pictures.push_back({"Spectrum", spectrum()});
    add_modes();
    add_sites();
    add_lightpaths();
    add_routes();
    add_demands();
    add_links();
    add_margins("The thinnest margins of signal quality", "margin_db");
    add_margins("The lightpaths nearest to their reach", "spare_km");
    content_.answers =
        answers_of(what_is_carried(reader_, content_, "Gbit/s"), cost(), links_, purchase());
    return std::move(content_);
  }

 private:
  /// The cells of the picture of the spectrum.
  enum Shade : std::uint8_t { working = 1, protection, partly_free, unavailable };

  void add_figures() {
    double slots = 0;
    double highest_load = 0;
    std::optional<double> thinnest;
    for (const Survey::Carrier& carrier : survey_.carriers) {
      slots += carrier.slots * static_cast<double>(carrier.arcs.size());
      if (carrier.margin_db) thinnest = std::min(thinnest.value_or(unlimited), *carrier.margin_db);
    }
    for (const Survey::LinkUse& link : survey_.links)
      highest_load = std::max(highest_load, link.load());
    content_.figures = {
        {"carried_share", survey_.offered > 0 ? survey_.carried_gbps / survey_.offered_gbps : 1},
        {"carried_gbps", survey_.carried_gbps},
        {"blocked_demands", survey_.reasons.size()},
        {"transceivers", 2 * survey_.carriers.size()},
        {"regenerators", survey_.regenerations()},
        {"slots_on_all_links", slots},
        {"highest_link_load", highest_load}};
    if (thinnest) content_.figures.set("thinnest_margin_db", measured(thinnest));
  }

  void add_lightpaths() {
    Sheet table = lightpath_sheet(reader_, reader_.records("lightpaths"), {"mode", "slot"});
    table.is_one_way = !survey_.is_two_way;
    table.header.insert(table.header.end(), {"slots", "demand", "role", "km", "spare_km", "snr_db",
                                             "margin_db", "cost"});
    for (std::size_t index = 0; index < table.rows.size(); ++index) {
      const Survey::Carrier& carrier = survey_.carriers[index];
      table.rows[index].insert(
          table.rows[index].end(),
          {carrier.slots, instance_.demands[carrier.demand].id, role_of(carrier.protects),
           measured(carrier.km), measured(carrier.spare_km), measured(carrier.snr_db),
           measured(carrier.margin_db), rounded(carrier.cost)});
    }
    content_.tables.push_back(std::move(table));
  }

  void add_margins(std::string title, const std::string& column) {
    const Sheet& lightpaths = content_.table("lightpaths");
    Shortlist list{std::move(title),
                   lightpaths.name,
                   {},
                   {"demand", "source", "target", "mode", "km", column}};
    for (int row = 0; row < std::ssize(lightpaths.rows); ++row) {
      if (lightpaths.number(row, column)) list.rows.push_back(row);
    }
    std::ranges::stable_sort(list.rows, {},
                             [&](int row) { return *lightpaths.number(row, column); });
    content_.shortlists.push_back(std::move(list));
  }

  void add_routes() {
    Sheet table{{"routes", {"demand", "role", "nodes", "regenerators", "lightpaths", "km", "cost"}},
                "route",
                !survey_.is_two_way};
    for (const Survey::Way& way : survey_.ways) {
      const Demand& demand = instance_.demands[way.demand];
      Lines nodes{instance_.nodes[demand.source].id};
      Lines regenerators;
      Lines segments;
      Tie tie{.source = demand.source, .target = demand.target, .is_alternate = way.protects};
      std::optional<double> km = 0;
      double cost = 0;
      for (const std::vector<int>& segment : way.segments) {
        const Survey::Carrier& first = survey_.carriers[segment.front()];
        if (!segments.empty()) regenerators.push_back(nodes.back());
        segments.push_back(fmt::format("{}", fmt::join(segment, " ")));
        for (const int arc : first.arcs) {
          const Link& link = instance_.links[arc / 2];
          nodes.push_back(instance_.nodes[arc % 2 == 0 ? link.target : link.source].id);
        }
        km = km && first.km ? std::optional(*km + *first.km) : std::nullopt;
        for (const int member : segment) {
          cost += survey_.carriers[member].cost;
          tie.parts.push_back({"lightpaths", member});
        }
      }
      const auto joined = [](const Lines& items) {
        return fmt::format("{}", fmt::join(items, " > "));
      };
      table.add({demand.id, role_of(way.protects), joined(nodes), joined(regenerators),
                 joined(segments), measured(km), rounded(cost)},
                std::move(tie));
    }
    content_.shortlists.push_back(highest(table, "The dearest routes", "cost"));
    content_.shortlists.back().columns = {"demand", "role", "regenerators", "km", "cost"};
    content_.tables.push_back(std::move(table));
  }

  /// The column is left out if no demand has anything in it.
  void add_column(Sheet& demands, std::string heading, const auto& text_of) const {
    Lines texts;
    for (int index = 0; index < std::ssize(instance_.demands); ++index)
      texts.push_back(text_of(index));
    if (std::ranges::all_of(texts, &std::string::empty)) return;
    demands.header.push_back(std::move(heading));
    for (std::size_t row = 0; row < texts.size(); ++row) demands.rows[row].emplace_back(texts[row]);
  }

  void add_opposites_and_sharing(Sheet& demands) {
    add_column(demands, "opposite",
               [&](int demand) { return key::opposite.text(instance_.demands[demand].fields); });
    add_column(demands, "shared", [&](int demand) {
      const auto found = survey_.shared.find(demand);
      return found != survey_.shared.end() ? fmt::format("{}", fmt::join(found->second, "; ")) : "";
    });
    if (survey_.shared.empty()) return;
    Shortlist list{"What the two routes of a demand share",
                   demands.name,
                   {},
                   {"id", "source", "target", "shared"}};
    for (const auto& [demand, shared] : survey_.shared) list.rows.push_back(demand);
    content_.shortlists.push_back(std::move(list));
  }

  void add_demands() {
    std::vector<double> costs(instance_.demands.size());
    for (const Survey::Carrier& carrier : survey_.carriers) costs[carrier.demand] += carrier.cost;
    Sheet demands = PlanReader::connection_sheet(
        "demands", "demand", {"value", "protection", "blocked", "cost"}, !survey_.is_two_way);
    Sheet blocked = PlanReader::connection_sheet("blocked", "blocked demand", {"value", "reason"},
                                                 !survey_.is_two_way);
    for (int index = 0; index < std::ssize(costs); ++index) {
      const Demand& demand = instance_.demands[index];
      const double value = key::value.number(demand.fields);
      const bool is_blocked = survey_.reasons.contains(index);
      if (is_blocked) {
        const bool is_charged =
            !reader_.plan.priorities || demand.fields.contains(key::blocking_cost.name);
        if (is_charged)
          costs[index] = value * key::blocking_cost.number(demand.fields, reader_.section);
        blocking_cost_ += costs[index];
        reader_.add(blocked, demand, {value, survey_.reasons.at(index)}, {{"demands", index}});
      }
      reader_.add(
          demands, demand,
          {value, key::protections.at(key::protection.choice(demand.fields, reader_.section)),
           is_blocked, rounded(costs[index])});
      content_.traffic.push_back({value, is_blocked ? 0 : value});
    }
    reader_.tie_routes(content_.table("routes"), demands);
    content_.shortlists.insert(content_.shortlists.begin(),
                               highest(blocked, "The largest blocked demands, in Gbit/s", "value"));
    add_opposites_and_sharing(demands);
    content_.layers.push_back(
        largest_layer("Blocked", blocked, "value", "The blocked demands in Gbit/s"));
    content_.layers.push_back(largest_layer("Demands", demands, "value", "The demands in Gbit/s"));
    content_.tables.push_back(std::move(demands));
    content_.tables.push_back(std::move(blocked));
  }

  void add_links() {
    Sheet table = reader_.link_sheet({"forward", "backward", "available", "load", "slot_price"});
    // A price this far below the cost of the whole plan is noise from the iteration.
    const double noise = 1e-7 * (reader_.plan.priorities ? reader_.plan.priorities->cost.value
                                                         : reader_.plan.objective.value_or(0));
    for (int index = 0; index < std::ssize(survey_.links); ++index) {
      const Survey::LinkUse& link = survey_.links[index];
      reader_.add(table, instance_.links[index],
                  {link.taken[0], link.taken[1], link.available, link.load(),
                   link.price ? Value(*link.price) : Value()});
      links_.push_back({{"links", index},
                        reader_.link_name(index),
                        "slots",
                        1.0 * std::ranges::max(link.taken),
                        1.0 * link.available,
                        link.price > noise ? *link.price : 0});
    }
    content_.layers.insert(
        content_.layers.begin(),
        {{"Links",
          "The share of each link's slots that are taken, in its busier direction.",
          {frame_of(table, "load")}},
         {"Prices",
          "What one more slot on a link would save.",
          {frame_of(table, "slot_price", Scale::amount)}}});
    content_.shortlists.insert(
        content_.shortlists.begin(),
        {highest(table, "The fullest links, in slots", "load"),
         highest(table, "Where one more slot saves the most", "slot_price")});
    content_.tables.push_back(std::move(table));
  }

  [[nodiscard]] Answer cost() const {
    double transceivers = 0;
    double spectrum = 0;
    for (const Survey::Carrier& carrier : survey_.carriers) {
      const double pair = 2 * key::mode::cost.number(survey_.modes[carrier.mode].fields);
      transceivers += pair;
      spectrum += carrier.cost - pair;
    }
    return what_it_costs(reader_, "Cost",
                         {{counted(2 * survey_.carriers.size(), "transceiver"), transceivers},
                          {"Spectrum", spectrum},
                          {counted(survey_.reasons.size(), "blocked demand"), blocking_cost_}});
  }

  [[nodiscard]] Answer purchase() const {
    Answer priced = buy_by_price(links_, "what one more would save");
    if (!priced.items.empty()) return priced;
    std::map<std::string, std::vector<int>> blocked;
    for (const auto& [demand, reason] : survey_.reasons) blocked[reason].push_back(demand);
    if (blocked.contains("spectrum")) {
      return buy_by_load(links_,
                         "Blocked demands lack spectrum, and these links have the least:", 0);
    }
    if (blocked.empty())
      return {"Nothing yet", "Every demand is carried, and no slot has a price."};
    Answer answer{"Not spectrum", "No slot has a price. Judged by why demands are blocked:"};
    for (const auto& [reason, demands] : blocked) {
      answer.items.push_back({"Blocked for: " + reason, counted(demands.size(), "demand"),
                              Row{"demands", demands.front()}});
    }
    for (const std::string& cut : survey_.cuts)
      answer.items.push_back({"A way around " + cut, "for protection"});
    return answer;
  }

  [[nodiscard]] Value cost_of(int mode, int transceivers) const {
    return rounded(transceivers * key::mode::cost.number(survey_.modes[mode].fields));
  }

  void add_modes() {
    Sheet table{{"modes", {"mode", "rate", "slots", "transceivers", "regenerating", "cost"}},
                "mode"};
    for (int index = 0; index < std::ssize(survey_.modes); ++index) {
      const auto& [id, fields, transceivers] = survey_.modes[index];
      table.add({id, key::mode::rate.number(fields), key::mode::slots.number(fields),
                 transceivers.all, transceivers.regenerating, cost_of(index, transceivers.all)},
                {});
    }
    for (int index = 0; index < std::ssize(survey_.carriers); ++index) {
      table.ties[survey_.carriers[index].mode].parts.push_back({"lightpaths", index});
    }
    content_.shortlists.push_back(highest(table, "Bill of materials", "transceivers"));
    content_.tables.push_back(std::move(table));
  }

  void add_sites() {
    Sheet nodes = reader_.node_sheet();
    nodes.header.insert(nodes.header.end(), {"transceivers", "regenerating", "regenerators"});
    Sheet materials{{"materials", {"site", "mode", "transceivers", "regenerating", "cost"}},
                    "material"};
    Frame sites{"links", Scale::amount};
    Bars chart{"The sites with the most come first.",
               {"at the end of a route", "in a regenerator"}};
    for (int node = 0; node < std::ssize(survey_.sites); ++node) {
      const Survey::Site& site = survey_.sites[node];
      const auto [all, regenerating] = site.transceivers;
      nodes.rows[node].insert(nodes.rows[node].end(), {all, regenerating, site.regenerations});
      sites.nodes.push_back(all > 0 ? std::optional<double>(all) : std::nullopt);
      for (const auto& [mode, count] : site.by_mode) {
        materials.add({reader_.names[node], survey_.modes[mode].id, count.all, count.regenerating,
                       cost_of(mode, count.all)},
                      {node, node});
      }
      if (all > 0)
        chart.bars.push_back({reader_.names[node],
                              {1.0 * (all - regenerating), 1.0 * regenerating},
                              Row{"nodes", node}});
    }
    std::ranges::stable_sort(chart.bars, std::greater(),
                             [](const Bars::Bar& bar) { return bar.lengths[0] + bar.lengths[1]; });
    if (!chart.bars.empty())
      content_.pictures.push_back({"Transceivers by site", std::move(chart)});
    content_.layers.push_back(
        {"Transceivers", "The transceivers at each site.", {std::move(sites)}});
    content_.tables.push_back(std::move(materials));
    content_.tables.push_back(std::move(nodes));
  }

  [[nodiscard]] Grid::Line spectrum_of(int arc, const std::vector<const Survey::Carrier*>& carriers,
                                       std::size_t slots) const {
    const Link& ends = instance_.links[arc / 2];
    const Survey::LinkUse& link = survey_.links[arc / 2];
    Grid::Line row{arc % 2 == 0 ? reader_.pair(ends.source, ends.target, !survey_.is_two_way)
                                : reader_.pair(ends.target, ends.source, true),
                   std::vector<double>(slots, unavailable),
                   {"links", arc / 2}};
    std::vector<int> uses(slots);
    std::vector<bool> works(slots);
    for (const Survey::Carrier* const carrier : carriers) {
      for (int slot = carrier->slot; slot < carrier->slot + carrier->slots; ++slot) {
        ++uses[slot];
        if (!carrier->protects) works[slot] = true;
      }
    }
    for (std::size_t slot = 0; slot < link.usable.size(); ++slot) {
      if (!link.usable[slot]) continue;
      const Shade full = works[slot] ? working : protection;
      row.cells[slot] = uses[slot] == 0 ? 0 : uses[slot] < link.fibres ? +partly_free : +full;
    }
    return row;
  }

  [[nodiscard]] Grid spectrum() const {
    std::map<int, std::vector<const Survey::Carrier*>> by_arc;
    std::size_t slots = 0;
    for (const Survey::Carrier& carrier : survey_.carriers) {
      for (const int arc : carrier.arcs) {
        by_arc[survey_.is_two_way ? arc - arc % 2 : arc].push_back(&carrier);
        slots = std::max(slots, survey_.links[arc / 2].usable.size());
      }
    }
    std::vector<int> arcs;
    arcs.reserve(by_arc.size());
    for (const auto& [arc, carriers] : by_arc) arcs.push_back(arc);
    std::ranges::stable_sort(arcs, std::greater(), [&](int arc) {
      const Survey::LinkUse& link = survey_.links[arc / 2];
      return share(link.taken.at(arc % 2), link.available);
    });
    Grid grid{
        "What takes each slot. White is free, and the fullest links come first.",
        "Slot",
        std::vector<double>(slots, 1),
        {},
        {"working", "protection", "free on some fibres", "occupied, or beyond the link's band"}};
    for (const int arc : arcs) grid.lines.push_back(spectrum_of(arc, by_arc.at(arc), slots));
    return grid;
  }

  const PlanReader& reader_;
  const Instance& instance_ = reader_.instance;
  const Survey survey_{reader_};
  Resources links_;
  double blocking_cost_ = 0;
  Content content_{.objective_name = "Cost",
                   .alternate_note = "Dashed pink: the protection route."};
};

}  // namespace

Content flexgrid_content(const PlanReader& reader) { return GridContent(reader).describe(); }

}  // namespace lambdaplan::report
