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
    add_margins(&Survey::Carrier::margin_db, "The thinnest margins of signal quality", "margin_db");
    add_margins(&Survey::Carrier::spare_km, "The lightpaths nearest to their reach", "spare_km");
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
    Table table = lightpath_table(reader_.records("lightpaths"), {"mode", "slot"});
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

  void add_margins(std::optional<double> Survey::Carrier::*margin, std::string title,
                   std::string column) {
    Table table{std::move(title),
                {"lightpath", "demand", "source", "target", "mode", "km", std::move(column)}};
    for (std::size_t index = 0; index < survey_.carriers.size(); ++index) {
      const Survey::Carrier& carrier = survey_.carriers[index];
      if (!(carrier.*margin)) continue;
      table.rows.push_back({index, instance_.demands[carrier.demand].id,
                            reader_.names[carrier.source], reader_.names[carrier.target],
                            survey_.modes[carrier.mode].id, measured(carrier.km),
                            measured(carrier.*margin)});
    }
    std::ranges::stable_sort(table.rows, {},
                             [](const List& row) { return *row.back().get<double>(); });
    content_.bottlenecks.push_back(std::move(table));
  }

  void add_routes() {
    Table table{"routes", {"demand", "role", "nodes", "regenerators", "lightpaths", "km", "cost"}};
    Table brief{"", {"demand", "source", "target", "role", "links", "regenerators", "km", "cost"}};
    for (const Survey::Way& way : survey_.ways) {
      const Demand& demand = instance_.demands[way.demand];
      Lines nodes{instance_.nodes[demand.source].id};
      Lines regenerators;
      Lines segments;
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
        for (const int member : segment) cost += survey_.carriers[member].cost;
      }
      const auto joined = [](const Lines& items) {
        return fmt::format("{}", fmt::join(items, " > "));
      };
      table.rows.push_back({demand.id, role_of(way.protects), joined(nodes), joined(regenerators),
                            joined(segments), measured(km), rounded(cost)});
      brief.rows.push_back(
          reader_.row_of(demand, {role_of(way.protects), nodes.size() - 1, regenerators.size(),
                                  measured(km), rounded(cost)}));
    }
    content_.tables.push_back(std::move(table));
    if (brief = highest(brief, "", "cost"); !brief.rows.empty())
      content_.pictures.push_back({"The dearest routes", std::move(brief)});
  }

  void add_demands() {
    std::vector<double> costs(instance_.demands.size());
    for (const Survey::Carrier& carrier : survey_.carriers) costs[carrier.demand] += carrier.cost;
    Table demands{"demands", {"id", "source", "target", "value", "protection", "blocked", "cost"}};
    Table blocked{"blocked", {"id", "source", "target", "value", "reason"}};
    for (int index = 0; index < std::ssize(costs); ++index) {
      const Demand& demand = instance_.demands[index];
      const double value = key::value.number(demand.fields);
      const bool is_blocked = survey_.reasons.contains(index);
      if (is_blocked) {
        costs[index] = value * key::blocking_cost.number(demand.fields, reader_.section);
        blocked.rows.push_back(reader_.row_of(demand, {value, survey_.reasons.at(index)}));
      }
      demands.rows.push_back(reader_.row_of(
          demand,
          {value, key::protections.at(key::protection.choice(demand.fields, reader_.section)),
           is_blocked, rounded(costs[index])}));
    }
    content_.rejected = highest(blocked, "The largest blocked demands, in Gbit/s", "value");
    content_.tables.push_back(std::move(demands));
    content_.tables.push_back(std::move(blocked));
  }

  void add_links() {
    content_.map.caption =
        "The share of each link's slots that are taken, in its busier direction.";
    Table table{
        "links",
        {"id", "source", "target", "forward", "backward", "available", "load", "slot_price"}};
    for (int index = 0; index < std::ssize(survey_.links); ++index) {
      const Survey::LinkUse& link = survey_.links[index];
      table.rows.push_back(reader_.row_of(
          instance_.links[index], {link.taken[0], link.taken[1], link.available, link.load(),
                                   link.price ? Value(*link.price) : Value()}));
      content_.map.strokes.push_back(reader_.stroke_of(index, link.load()));
    }
    content_.bottlenecks.push_back(highest(table, "The fullest links, in slots", "load"));
    content_.bottlenecks.push_back(
        highest(table, "Where one more slot saves the most", "slot_price"));
    content_.tables.push_back(std::move(table));
  }

  [[nodiscard]] Value cost_of(int mode, int transceivers) const {
    return rounded(transceivers * key::mode::cost.number(survey_.modes[mode].fields));
  }

  void add_modes() {
    Table table{"modes", {"mode", "rate", "slots", "transceivers", "regenerating", "cost"}};
    for (int index = 0; index < std::ssize(survey_.modes); ++index) {
      const auto& [id, fields, transceivers] = survey_.modes[index];
      table.rows.push_back({id, key::mode::rate.number(fields), key::mode::slots.number(fields),
                            transceivers.all, transceivers.regenerating,
                            cost_of(index, transceivers.all)});
    }
    if (!survey_.carriers.empty())
      content_.pictures.push_back({"Bill of materials", highest(table, "", "transceivers")});
    content_.tables.push_back(std::move(table));
  }

  void add_sites() {
    Table nodes{"nodes", {"id", "name", "transceivers", "regenerating", "regenerators"}};
    Table materials{"materials", {"site", "mode", "transceivers", "regenerating", "cost"}};
    Bars chart{"The sites with the most come first.",
               {"at the end of a route", "in a regenerator"}};
    for (std::size_t node = 0; node < survey_.sites.size(); ++node) {
      const Survey::Site& site = survey_.sites[node];
      const auto [all, regenerating] = site.transceivers;
      nodes.rows.push_back(
          {instance_.nodes[node].id, reader_.names[node], all, regenerating, site.regenerations});
      for (const auto& [mode, count] : site.by_mode) {
        materials.rows.push_back({reader_.names[node], survey_.modes[mode].id, count.all,
                                  count.regenerating, cost_of(mode, count.all)});
      }
      if (all > 0)
        chart.bars.push_back(
            {reader_.names[node], {1.0 * (all - regenerating), 1.0 * regenerating}});
    }
    std::ranges::stable_sort(chart.bars, std::greater(),
                             [](const Bars::Bar& bar) { return bar.lengths[0] + bar.lengths[1]; });
    if (!chart.bars.empty())
      content_.pictures.push_back({"Transceivers by site", std::move(chart)});
    content_.tables.push_back(std::move(materials));
    content_.tables.push_back(std::move(nodes));
  }

  [[nodiscard]] Grid::Row spectrum_of(int arc, const std::vector<const Survey::Carrier*>& carriers,
                                      std::size_t slots) const {
    const Link& ends = instance_.links[arc / 2];
    const Survey::LinkUse& link = survey_.links[arc / 2];
    Grid::Row row{arc % 2 == 0 ? reader_.pair(ends.source, ends.target, !survey_.is_two_way)
                               : reader_.pair(ends.target, ends.source, true),
                  std::vector<double>(slots, unavailable)};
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
    for (const int arc : arcs) grid.rows.push_back(spectrum_of(arc, by_arc.at(arc), slots));
    return grid;
  }

  const PlanReader& reader_;
  const Instance& instance_ = reader_.instance;
  const Survey survey_{reader_};
  Content content_{"Cost"};
};

}  // namespace

Content flexgrid_content(const PlanReader& reader) { return GridContent(reader).describe(); }

}  // namespace lambdaplan::report
