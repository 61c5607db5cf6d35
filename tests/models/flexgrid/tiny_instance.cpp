#include <fmt/core.h>

#include <random>

#include "tests/models/flexgrid/reference.hpp"

namespace lambdaplan::test {
namespace {

class TinyGrid {
 public:
  explicit TinyGrid(std::uint32_t seed) : random_(seed) {}

  Instance make() {
    instance_.name = "tiny";
    instance_.directed = one_in(6);
    add_section();
    for (int node = 0; node < nodes_; ++node) {
      instance_.nodes.push_back({fmt::format("N{}", node), {}});
      if (one_in(4)) instance_.nodes.back().fields.set("regenerates", one_in(3));
    }
    for (int node = 0; node < nodes_; ++node) {
      if (!one_in(8)) add_link(node, (node + 1) % nodes_);
    }
    for (int chords = between(1, instance_.directed ? 5 : 3); chords > 0; --chords) {
      const int source = between(0, nodes_ - 1);
      add_link(source, other_than(source));
    }
    for (int demands = between(1, 4); demands > 0; --demands) add_demand();
    return instance_;
  }

 private:
  int between(int least, int most) {
    return least + static_cast<int>(random_() % (most - least + 1));
  }
  bool one_in(int cases) { return between(1, cases) == 1; }
  int other_than(int node) { return (node + between(1, nodes_ - 1)) % nodes_; }
  Value any_of(const List& values) { return values[random_() % values.size()]; }
  void sometimes(int cases, Fields& fields, std::string_view name, const List& values) {
    if (one_in(cases)) fields.set(name, any_of(values));
  }
  static std::string mode_id(int mode) { return fmt::format("M{}", mode); }

  Fields make_mode(int index) {
    Fields mode{{"id", mode_id(index)}, {"rate", 100 * (index + 1)}};
    mode.set("slots", between(1, 2) + index / 2);
    mode.set("cost", 0.5 * between(1, 3) + 0.25 * index);
    if (!one_in(3)) mode.set("reach_km", 100 * between(4 - index, 8 - index));
    if (has_noise_ && !one_in(4)) mode.set("snr_db", between(9, 13) + 2 * index);
    if (has_noise_) sometimes(2, mode, "baud_gbd", {32, 130});
    if (has_noise_) sometimes(4, mode, "terminal_snr_db", {16, 22, 35});
    if (has_tuning_) sometimes(2, mode, "first_slot", {1, 2});
    if (has_tuning_) sometimes(2, mode, "last_slot", {4, 5});
    return mode;
  }

  void add_section() {
    Fields& section = instance_.settings["flexgrid"];
    List modes;
    for (int mode = 0; mode < modes_; ++mode) modes.emplace_back(make_mode(mode));
    section.set("modes", modes);
    section.set("slots", between(3, 7));
    if (!instance_.directed) sometimes(3, section, "bidirectional", {false});
    sometimes(3, section, "channel_cost", {0.1, 0.7});
    sometimes(2, section, "slot_cost", {0.02, 0.3});
    if (!one_in(4)) section.set("blocking_cost", any_of({0.03, 0.1, 1}));
    sometimes(6, section, "protection", {"link", "node", "partial"});
    sometimes(8, section, "regenerates", {false});
    sometimes(10, section, "max_km", {500, 800});
    sometimes(2, section, "margin_db", {0.5, 2});
    sometimes(2, section, "terminal_snr_db", {20, 30});
  }

  Value make_snr() {
    const int snr_db = between(16, 24);
    if (one_in(2)) return snr_db;
    Fields by_mode;
    for (int mode = 0; mode < modes_; ++mode) by_mode.set(mode_id(mode), snr_db + between(-2, 2));
    return by_mode;
  }

  void add_link(int source, int target) {
    Fields fields{{"length_km", 100 * between(1, 4)}};
    if (has_noise_) fields.set("snr_db", make_snr());
    sometimes(5, fields, "fibers", {2, 2, 2, 0});
    sometimes(6, fields, "slots", {2, 4, 8});
    sometimes(4, fields, "occupied", {List{0}, List{1}, List{2, 4}, List{3, 9}});
    sometimes(8, fields, "channel_cost", {0, 1});
    sometimes(8, fields, "slot_cost", {0, 0.5});
    if (has_risks_)
      sometimes(2, fields, "risks", {List{"a"}, List{"b"}, List{"a", "c"}, List{"c"}});
    if (!instance_.directed && one_in(2)) std::swap(source, target);
    instance_.links.push_back({fmt::format("L{}", instance_.links.size()), source, target, fields});
  }

  void add_demand() {
    const int source = between(0, nodes_ - 1);
    const int target = one_in(30) ? source : other_than(source);
    Fields fields{{"value", one_in(30) ? Value(0) : any_of({50, 100, 100, 200, 250, 300})}};
    sometimes(3, fields, "protection", {"none", "link", "partial", "node"});
    sometimes(6, fields, "blocking_cost", {0, 0.02, 0.5});
    sometimes(8, fields, "max_km", {300, 600});
    sometimes(10, fields, "max_ms", {1.5, 2.5});
    if (has_groups_) sometimes(1, fields, "diverse", {"x", "x", "x", "y"});
    if (one_in(6)) fields.set("modes", List{mode_id(between(0, modes_ - 1))});
    if (one_in(5)) {
      List via;
      for (int stops = between(1, 2); stops > 0; --stops)
        via.emplace_back(instance_.nodes[between(0, nodes_ - 1)].id);
      fields.set("via", via);
    }
    instance_.demands.push_back(
        {fmt::format("D{}", instance_.demands.size()), source, target, fields});
  }

  std::mt19937 random_;
  int nodes_ = between(3, 5);
  int modes_ = between(1, 3);
  bool has_noise_ = one_in(2);
  bool has_risks_ = one_in(2);
  bool has_groups_ = one_in(4);
  bool has_tuning_ = one_in(3);
  Instance instance_;
};

}  // namespace

Instance tiny_flexgrid_instance(std::uint32_t seed) { return TinyGrid(seed).make(); }

}  // namespace lambdaplan::test
