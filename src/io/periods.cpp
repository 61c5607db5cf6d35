#include "io/periods.hpp"

#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "schema/models/common.hpp"
#include "schema/record.hpp"

namespace lambdaplan::io {
namespace {

/// Ids may differ between files, so a demand is known by its ends. Among those with the same ends,
/// ids decide where they agree, and the order does for the rest.
class PeriodTable {
 public:
  void add(const std::vector<Demand>& demands) {
    const std::vector<std::size_t> rows = rows_of(demands);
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
      List& row = values_[rows[&demand - demands.data()]];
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
  std::vector<std::size_t> rows_of(const std::vector<Demand>& demands) {
    std::vector<std::size_t> found(demands.size(), none);
    std::vector<bool> taken(demands_.size() + demands.size());
    for (std::size_t index = 0; index < demands.size(); ++index) {
      const Demand& demand = demands[index];
      const std::optional<int> row = ids_.find(demand.id);
      if (row && demands_[*row].source == demand.source && demands_[*row].target == demand.target) {
        taken[found[index] = *row] = true;
      }
    }
    std::map<std::pair<int, int>, std::size_t> passed;
    for (std::size_t index = 0; index < demands.size(); ++index) {
      if (found[index] != none) continue;
      const std::pair ends(demands[index].source, demands[index].target);
      std::vector<std::size_t>& rows = rows_[ends];
      std::size_t& next = passed[ends];
      while (next < rows.size() && taken[rows[next]]) ++next;
      if (next == rows.size()) rows.push_back(add_row(demands[index]));
      found[index] = rows[next++];
    }
    return found;
  }

  std::size_t add_row(const Demand& demand) {
    Demand& added = demands_.emplace_back(demand);
    while (!ids_.add(added.id, static_cast<int>(values_.size()))) added.id += '\'';
    added.fields.erase(key::value.name);
    added.fields.erase(key::count.name);
    values_.emplace_back();
    return values_.size() - 1;
  }

  static constexpr std::size_t none = std::numeric_limits<std::size_t>::max();

  std::map<std::pair<int, int>, std::vector<std::size_t>> rows_;
  IdIndex ids_;
  std::vector<Demand> demands_;
  std::vector<List> values_;
  std::size_t periods_ = 0;
  std::size_t given_ = 0;
};

}  // namespace

std::vector<Demand> as_periods(
    const std::vector<std::filesystem::path>& files,
    const std::function<std::vector<Demand>(const std::filesystem::path&)>& read, Notes& notes) {
  PeriodTable table;
  for (const std::filesystem::path& file : files) {
    const std::vector<Demand> demands = read(file);
    at_place(file.string(), [&] { table.add(demands); });
  }
  return table.finish(notes);
}

}  // namespace lambdaplan::io
