#include "optim/first_order_lp.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include "kernels/parallel.hpp"

namespace lambdaplan::optim {
namespace {

/// Below this many entries, a second thread costs more than it saves.
constexpr std::size_t entries_worth_threads = 20'000;
constexpr int range_size = 1024;

/// Michelot's projection onto {x >= 0, least <= sum <= most}: shift all alike, then clip at 0.
void project(std::span<float> values, float least, float most) {
  float sum = 0;
  for (const float value : values) sum += std::max(value, 0.0F);
  float shift = 0;
  if (sum < least || sum > most) {
    const float target = std::clamp(sum, least, most);
    shift = (std::accumulate(values.begin(), values.end(), 0.0F) - target) /
            static_cast<float>(values.size());
    for (int kept = static_cast<int>(values.size()), before = kept + 1; kept < before;) {
      before = kept;
      kept = 0;
      sum = 0;
      for (const float value : values) {
        kept += value > shift ? 1 : 0;
        sum += value > shift ? value : 0;
      }
      if (kept == 0) break;
      shift = (sum - target) / static_cast<float>(kept);
    }
  }
  for (float& value : values) value = std::max(value - shift, 0.0F);
}

}  // namespace

void FirstOrderLp::clear() {
  rows_.clear();
  columns_.clear();
  groups_.clear();
  column_start_.assign(1, 0);
  by_column_.clear();
}

int FirstOrderLp::add_row(double limit, double price, double scale) {
  const auto start = static_cast<float>(price);
  rows_.push_back({static_cast<float>(limit), start, start, static_cast<float>(scale)});
  return static_cast<int>(rows_.size()) - 1;
}

void FirstOrderLp::add_group(double least, double most) {
  groups_.push_back(
      {static_cast<float>(least), static_cast<float>(most), static_cast<int>(columns_.size())});
}

int FirstOrderLp::add_column(double gain, double value, double scale) {
  const auto start = static_cast<float>(value);
  columns_.push_back({static_cast<float>(gain), start, start, static_cast<float>(scale)});
  column_start_.push_back(column_start_.back());
  return static_cast<int>(columns_.size()) - 1;
}

/// Transposes the matrix, and divides each scale by the weighted sum of its entries.
void FirstOrderLp::prepare() {
  row_start_.assign(rows_.size() + 2, 0);
  for (const Entry& entry : by_column_) ++row_start_[entry.index + 2];
  std::partial_sum(row_start_.begin(), row_start_.end(), row_start_.begin());
  by_row_.resize(by_column_.size());
  prices_.assign(rows_.size(), 0);
  reflected_.resize(columns_.size());
  std::vector<float>& row_sums = prices_;
  constexpr float tiny = 1e-9F;
  for (int column = 0; column < std::ssize(columns_); ++column) {
    float column_sum = tiny;
    for (int slot = column_start_[column]; slot < column_start_[column + 1]; ++slot) {
      const auto [row, coefficient] = by_column_[slot];
      by_row_[row_start_[row + 1]++] = {column, coefficient};
      column_sum += rows_[row].step * std::abs(coefficient);
      row_sums[row] += columns_[column].step * std::abs(coefficient);
    }
    columns_[column].step /= column_sum;
  }
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    rows_[row].step /= row_sums[row] + tiny;
    prices_[row] = rows_[row].value;
  }
  // The projection needs one step for a whole group. A last, empty group marks the end.
  add_group(0, 0);
  for (std::size_t group = 0; group + 1 < groups_.size(); ++group) {
    const std::span members(columns_.begin() + groups_[group].first_column,
                            columns_.begin() + groups_[group + 1].first_column);
    float least = INFINITY;
    for (const Variable& member : members) least = std::min(least, member.step);
    for (Variable& member : members) member.step = least;
  }
}

void FirstOrderLp::iterate(int iterations, const Monitor& monitor) {
  prepare();
  const int threads = by_column_.size() < entries_worth_threads ? 1 : monitor.threads();
  bool last = false;
  for (int iteration = 1; !last; ++iteration) {
    const float weight = static_cast<float>(iteration) / static_cast<float>(iteration + 1);
    last = iteration >= iterations || monitor.expired();
    kernels::parallel_ranges(
        threads, static_cast<int>(groups_.size()) - 1, range_size / 4,
        [&](int first, int end, int /*worker*/) { step_columns(first, end, weight, last); });
    kernels::parallel_ranges(
        threads, static_cast<int>(rows_.size()), range_size,
        [&](int first, int end, int /*worker*/) { step_rows(first, end, weight, last); });
  }
}

/// The last step keeps the projected point, since a reflected one may be out of bounds.
void FirstOrderLp::step_columns(int first_group, int end_group, float weight, bool last) {
  const int first = groups_[first_group].first_column;
  const int end = groups_[end_group].first_column;
  for (int column = first; column < end; ++column) {
    float gain = columns_[column].constant;
    for (int slot = column_start_[column]; slot < column_start_[column + 1]; ++slot) {
      gain -= by_column_[slot].coefficient * prices_[by_column_[slot].index];
    }
    reflected_[column] = columns_[column].value + columns_[column].step * gain;
  }
  for (int index = first_group; index < end_group; ++index) {
    const Group& group = groups_[index];
    const std::span members(reflected_.begin() + group.first_column,
                            reflected_.begin() + groups_[index + 1].first_column);
    if (members.size() == 1) {
      members[0] = std::clamp(members[0], group.least, group.most);
    } else if (!members.empty()) {
      project(members, group.least, group.most);
    }
  }
  for (int column = first; column < end; ++column) {
    Variable& variable = columns_[column];
    const float projected = reflected_[column];
    reflected_[column] = 2 * projected - variable.value;
    variable.value =
        last ? projected : variable.anchor + weight * (reflected_[column] - variable.anchor);
  }
}

void FirstOrderLp::step_rows(int first, int end, float weight, bool last) {
  for (int row = first; row < end; ++row) {
    Variable& variable = rows_[row];
    float excess = -variable.constant;
    for (int slot = row_start_[row]; slot < row_start_[row + 1]; ++slot) {
      excess += by_row_[slot].coefficient * reflected_[by_row_[slot].index];
    }
    const float projected = std::max(0.0F, variable.value + variable.step * excess);
    variable.value =
        last ? projected
             : variable.anchor + weight * (2 * projected - variable.value - variable.anchor);
    prices_[row] = variable.value;
  }
}

}  // namespace lambdaplan::optim
