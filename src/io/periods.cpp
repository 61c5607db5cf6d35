// Makes one period of each file of demands.
#include <algorithm>
#include <map>

#include "lambdaplan/io.hpp"
#include "network/record.hpp"
#include "network/schemas/common.hpp"
#include "network/text.hpp"

namespace lambdaplan {
namespace {

/// Ids may differ between files, so a demand is known by its ends, and by how many with those ends
/// come before it.
class PeriodTable {
 public:
  void add(const std::vector<Demand>& demands) {
    std::map<std::pair<int, int>, int> seen;
    std::size_t width = 0;
    for (const Demand& demand : demands) {
      std::vector<double> values = key::values.numbers(demand.fields);
      if (values.empty()) {
        values = {Record(demand.fields, "demand " + quote(demand.id)).amount(key::value.name)};
      }
      if (width > 0 && values.size() != width) {
        refuse("demand {} has {}, but those before it have {}", quote(demand.id),
               counted(values.size(), "value"), width);
      }
      width = values.size();
      List& row = row_of(demand, seen[{demand.source, demand.target}]++);
      row.resize(periods_, 0);
      for (const double value : values) row.emplace_back(value * key::count.number(demand.fields));
      given_ += width;
    }
    periods_ += width;
    limits::require_within(periods_, limits::periods, "periods");
  }

  std::vector<Demand> finish(Notes& notes) {
    notes.remarks.push_back(fmt::format("the files make {} of {}, in the order given",
                                        counted(periods_, "period"),
                                        counted(demands_.size(), "demand")));
    if (const std::size_t absent = periods_ * demands_.size() - given_; absent > 0) {
      notes.remarks.push_back(
          fmt::format("a demand that a file does not list is 0 in its period, which happens {}",
                      counted(absent, "time")));
    }
    for (std::size_t demand = 0; demand < demands_.size(); ++demand) {
      values_[demand].resize(periods_, 0);
      demands_[demand].fields.set(key::values.name, std::move(values_[demand]));
    }
    return std::move(demands_);
  }

 private:
  List& row_of(const Demand& demand, int repeat) {
    const auto [entry, is_new] =
        rows_.emplace(std::tuple(demand.source, demand.target, repeat), demands_.size());
    if (is_new) {
      Demand& added = demands_.emplace_back(demand);
      while (!ids_.add(added.id, 0)) added.id += '\'';
      added.fields.erase(key::value.name);
      added.fields.erase(key::count.name);
      values_.emplace_back();
    }
    return values_[entry->second];
  }

  std::map<std::tuple<int, int, int>, std::size_t> rows_;
  IdIndex ids_;
  std::vector<Demand> demands_;
  std::vector<List> values_;
  std::size_t periods_ = 0;
  std::size_t given_ = 0;
};

}  // namespace

void read_periods(const std::vector<std::filesystem::path>& files, Instance& instance,
                  Notes& notes) {
  PeriodTable table;
  Instance loaded = instance;
  for (const std::filesystem::path& file : files) {
    read_demands(file, loaded, notes);
    at_place(file.string(), [&] { table.add(std::exchange(loaded.demands, {})); });
  }
  loaded.demands = table.finish(notes);
  instance = std::move(loaded);
}

}  // namespace lambdaplan
