#include "schema/models/provision.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "models/answers.hpp"

namespace lambdaplan::report {
namespace {

class MarketContent {
 public:
  explicit MarketContent(const PlanReader& reader) : reader_(reader) {}

  Content describe() {
    add_pipes();
    const std::vector<Record> paths = reader_.records("routes");
    Sheet routes = reader_.route_sheet(paths, {"demand", "amount", "links"});
    routes.is_one_way = false;
    std::vector<double> carried(reader_.instance.demands.size());
    for (std::size_t index = 0; index < paths.size(); ++index) {
      carried[paths[index].lookup("demand", reader_.demands, "demand")] +=
          paths[index].amount("amount");
      add_path(paths[index], routes.ties[index].parts);
    }
    add_links();
    add_demands(carried, routes);
    content_.tables.push_back(std::move(routes));
    content_.tables.push_back(reader_.plain_node_sheet());
    const Answer traffic = carried_bandwidth();
    content_.answers = answers_of(
        traffic,
        what_it_costs(reader_, "Surplus",
                      {{"Utility of the networks", reader_.plan.objective.value_or(0) + cost_},
                       {"Cost of the wavelengths", cost_}}),
        links_, purchase(!traffic.items.empty()));
    return std::move(content_);
  }

 private:
  /// An elastic demand has no size that could be carried in full, so this gives no share.
  [[nodiscard]] Answer carried_bandwidth() const {
    Answer answer = what_is_carried(reader_, content_, reader_.unit());
    answer.headline = readable(*content_.figures.get<double>("carried")) + " " + reader_.unit();
    answer.detail = answer.items.empty()
                        ? "Every demand gets at least its value."
                        : "A network admits what pays and fits. The furthest below their value:";
    return answer;
  }

  [[nodiscard]] Answer purchase(bool is_short) const {
    Answer priced =
        buy_by_price(pipes_, "what one more unit would earn, and so the most that it should cost");
    if (!priced.items.empty()) return priced;
    if (!is_short) return {"Nothing yet", "Every demand gets its value, and no pipe has a price."};
    return buy_by_load(limits_, "No pipe has a price, and the plan cannot widen these:");
  }

  /// Loads the links of a path, and lists them with any pipe that it names.
  void add_path(const Record& path, std::vector<Row>& parts) {
    for (const Value& item : path.list("links")) {
      const std::string id = Record(Fields{{"links", item}}, path.place()).id("links");
      if (const std::optional<int> link = reader_.links.find(id)) {
        loads_[*link] += path.amount("amount");
        parts.push_back({"links", *link});
      } else if (const std::optional<int> pipe = pipe_rows_.find(id)) {
        parts.push_back({"pipes", *pipe});
      }
    }
  }

  void add_pipes() {
    Sheet sheet =
        PlanReader::connection_sheet("pipes", "pipe", {"size", "paths", "shadow_price"}, false);
    Bars bars{"Each network's share of the pipes. The largest come first.", {}};
    double total = 0;
    for (const Record& pipe : reader_.records("pipes")) {
      const Connection ends{pipe.id("id"),
                            pipe.lookup("source", reader_.nodes, "node"),
                            pipe.lookup("target", reader_.nodes, "node"),
                            {}};
      const Row row{sheet.name, static_cast<int>(sheet.rows.size())};
      Bars::Bar bar{reader_.pair(ends.source, ends.target, false), {}, row};
      const Record shares = pipe.record("shares");
      for (const auto& [network, amount] : shares.fields()) {
        if (std::ranges::count(bars.parts, network) == 0) bars.parts.push_back(network);
        bar.lengths.resize(bars.parts.size());
        bar.lengths[std::ranges::find(bars.parts, network) - bars.parts.begin()] =
            shares.amount(network);
      }
      const double size = std::reduce(bar.lengths.begin(), bar.lengths.end());
      if (size <= 0) continue;
      std::vector<Row> parts;
      for (const Record& path : pipe.records("paths")) add_path(path, parts);
      reader_.add(sheet, ends,
                  {size, pipe.list("paths").size(),
                   pipe.has("shadow_price") ? pipe.number("shadow_price") : Value()},
                  std::move(parts));
      pipe_rows_.add(ends.id, row.index);
      pipes_.push_back({row, bar.label, "pipe bandwidth", size, size,
                        sheet.number(row.index, "shadow_price").value_or(0)});
      bars.bars.push_back(std::move(bar));
      total += size;
    }
    std::ranges::stable_sort(bars.bars, std::greater(), [](const Bars::Bar& bar) {
      return std::reduce(bar.lengths.begin(), bar.lengths.end());
    });
    content_.figures = {{"pipes", sheet.rows.size()}, {"pipe_bandwidth", total}};
    content_.pictures = {{"Pipes", std::move(bars)}};
    content_.layers.push_back(largest_layer("Pipes", sheet, "size", "The sizes of the pipes"));
    content_.layers.back().is_part = true;
    content_.shortlists.push_back(
        highest(sheet, "The pipes where one more unit earns the most", "shadow_price"));
    content_.tables.push_back(std::move(sheet));
  }

  [[nodiscard]] std::vector<double> lit_wavelengths() const {
    std::vector<double> lit(loads_.size());
    if (const auto* const wavelengths = reader_.plan.decisions.get<Fields>("wavelengths")) {
      for (const auto& [id, count] : *wavelengths) {
        if (const std::optional<int> link = reader_.links.find(id)) {
          lit[*link] = Record(Fields{{id, count}}, "wavelengths").amount(id);
        }
      }
    }
    return lit;
  }

  void add_links() {
    Sheet sheet = reader_.link_sheet({"network", "wavelengths", "capacity", "traffic", "load"});
    const std::vector<double> lit = lit_wavelengths();
    Frame core{"links"};
    std::map<std::string, std::vector<Frame::Stroke>> networks;
    for (int index = 0; index < std::ssize(loads_); ++index) {
      const Link& link = reader_.instance.links[index];
      const bool is_core = !link.fields.contains(key::link_network.name);
      const double units = is_core ? lit[index] : 1;
      const double capacity =
          units > 0 ? units * key::link_capacity.number(link.fields, reader_.section) : 0;
      const double load = share(loads_[index], capacity);
      reader_.add(sheet, link,
                  {key::link_network.text(link.fields), is_core ? lit[index] : Value(), capacity,
                   loads_[index], load});
      (is_core ? core.strokes : networks[key::link_network.text(link.fields)])
          .push_back({index, load});
      links_.push_back({{"links", index}, reader_.link_name(index), "capacity", load, 1, 0, false});
      if (!is_core || lit[index] >= key::most_wavelengths.number(link.fields, reader_.section))
        limits_.push_back(links_.back());
      cost_ += lit[index] * key::channel_cost.number(link.fields, reader_.section) *
               key::cost_scale.number(reader_.section);
    }
    content_.layers.insert(content_.layers.begin(),
                           {"Core",
                            "The traffic on each link of the core, as a share of its lit "
                            "wavelengths. The plan lights only what pays, so most are full.",
                            {std::move(core)},
                            true});
    for (auto& [id, strokes] : networks) {
      content_.layers.push_back(
          {id,
           "The traffic on each link of this data network, as a share of its capacity.",
           {{"links", Scale::load, std::move(strokes)}},
           true});
    }
    content_.figures.set("lit_wavelengths", std::reduce(lit.begin(), lit.end()));
    content_.shortlists.push_back(highest(sheet, "The fullest links", "load"));
    content_.tables.push_back(std::move(sheet));
  }

  void add_demands(const std::vector<double>& carried, const Sheet& routes) {
    Sheet sheet = PlanReader::connection_sheet("demands", "demand",
                                               {"value", "carried", "short_of_value"}, false);
    for (std::size_t index = 0; index < carried.size(); ++index) {
      const Demand& demand = reader_.instance.demands[index];
      const double value = key::value.number(demand.fields) * key::count.number(demand.fields);
      reader_.add(sheet, demand,
                  {value, carried[index],
                   carried[index] < value * (1 - 1e-6) ? value - carried[index] : 0});
      content_.traffic.push_back({value, carried[index]});
    }
    reader_.tie_routes(routes, sheet);
    content_.figures.set("carried", std::reduce(carried.begin(), carried.end()));
    content_.shortlists.push_back(
        highest(sheet, "The demands furthest below their value", "short_of_value"));
    content_.tables.push_back(std::move(sheet));
  }

  const PlanReader& reader_;
  /// By link.
  std::vector<double> loads_ = std::vector<double>(reader_.instance.links.size());
  IdIndex pipe_rows_;
  Resources pipes_;
  Resources links_;
  /// The links to which the plan could add no wavelength.
  Resources limits_;
  /// Of the wavelengths.
  double cost_ = 0;
  Content content_{"Surplus"};
};

}  // namespace

Content provision_content(const PlanReader& reader) { return MarketContent(reader).describe(); }

}  // namespace lambdaplan::report
