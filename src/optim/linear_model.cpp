#include "optim/linear_model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>

#include "schema/setting.hpp"

namespace lambdaplan::optim {
namespace {

class MpsWriter {
 public:
  explicit MpsWriter(const LinearModel& model) : model_(model) {}

  std::string write() {
    if (model_.objective_factor != 1) {
      line("* The objective is {:g} times that of the plan.", model_.objective_factor);
    }
    line("NAME lambdaplan FREE");  // Else CBC takes short lines for the fixed format.
    if (model_.sense == Sense::maximise) line("OBJSENSE\n    MAX");
    write_rows();
    write_columns();
    write_right_sides();
    write_bounds();
    line("ENDATA");
    return std::move(text_);
  }

 private:
  template <class... Arguments>
  void line(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    fmt::format_to(std::back_inserter(text_), format, std::forward<Arguments>(arguments)...);
    text_ += '\n';
  }

  [[nodiscard]] char kind_of(int row) const {
    if (model_.row_lower[row] == model_.row_upper[row]) return 'E';
    if (model_.row_upper[row] != unlimited) return 'L';
    return model_.row_lower[row] != -unlimited ? 'G' : 'N';
  }

  void write_rows() {
    line("ROWS\n N objective");
    for (int row = 0; row < model_.rows(); ++row) line(" {} r{}", kind_of(row), row);
  }

  void write_columns() {
    line("COLUMNS");
    bool among_integers = false;
    const auto mark = [&](bool integer) {
      if (integer != among_integers) line(" MARKER 'MARKER' '{}'", integer ? "INTORG" : "INTEND");
      among_integers = integer;
    };
    for (int column = 0; column < model_.columns(); ++column) {
      mark(model_.integer[column] != 0);
      line(" x{} objective {}", column, model_.cost[column]);
      for (int entry = model_.column_start[column]; entry < model_.column_start[column + 1];
           ++entry) {
        line(" x{} r{} {}", column, model_.entry_row[entry], model_.entry_value[entry]);
      }
    }
    mark(false);
  }

  void write_right_sides() {
    line("RHS");
    for (int row = 0; row < model_.rows(); ++row) {
      const double side = kind_of(row) == 'G' ? model_.row_lower[row] : model_.row_upper[row];
      if (side != 0 && kind_of(row) != 'N') line(" rhs r{} {}", row, side);
    }
    line("RANGES");
    for (int row = 0; row < model_.rows(); ++row) {
      if (kind_of(row) == 'L' && model_.row_lower[row] != -unlimited) {
        line(" range r{} {}", row, model_.row_upper[row] - model_.row_lower[row]);
      }
    }
  }

  void write_bounds() {
    line("BOUNDS");
    for (int column = 0; column < model_.columns(); ++column) {
      if (model_.column_lower[column] == -unlimited) {
        line(" MI bound x{}", column);
      } else if (model_.column_lower[column] != 0) {
        line(" LO bound x{} {}", column, model_.column_lower[column]);
      }
      if (model_.column_upper[column] != unlimited) {
        line(" UP bound x{} {}", column, model_.column_upper[column]);
      } else if (model_.integer[column] != 0) {
        line(" PL bound x{}", column);  // Some readers make an unbounded integer binary.
      }
    }
  }

  const LinearModel& model_;
  std::string text_;
};

}  // namespace

int LinearModel::add_row(double lower, double upper) {
  row_lower.push_back(lower);
  row_upper.push_back(upper);
  return rows() - 1;
}

int LinearModel::add_at_most(double upper) { return add_row(-unlimited, upper); }

int LinearModel::add_continuous(double objective, double upper, const Terms& terms) {
  cost.push_back(objective);
  column_lower.push_back(0);
  column_upper.push_back(upper);
  integer.push_back(0);
  for (const Term& term : terms) {
    if (term.coefficient == 0) continue;
    entry_row.push_back(term.index);
    entry_value.push_back(term.coefficient);
  }
  column_start.push_back(static_cast<int>(entry_row.size()));
  return columns() - 1;
}

int LinearModel::add_integer(double objective, double upper, const Terms& terms) {
  const int column = add_continuous(objective, upper, terms);
  integer[column] = 1;
  return column;
}

void LinearModel::append(const LinearModel& other, double weight) {
  const auto extend = [](auto& list, const auto& more) {
    list.insert(list.end(), more.begin(), more.end());
  };
  const auto entries = static_cast<int>(entry_row.size());
  for (const int row : other.entry_row) entry_row.push_back(rows() + row);
  for (int column = 0; column < other.columns(); ++column) {
    cost.push_back(weight * other.cost[column]);
    column_start.push_back(entries + other.column_start[column + 1]);
  }
  extend(row_lower, other.row_lower);
  extend(row_upper, other.row_upper);
  extend(column_lower, other.column_lower);
  extend(column_upper, other.column_upper);
  extend(integer, other.integer);
  extend(entry_value, other.entry_value);
}

void LinearModel::negate() {
  sense = sense == Sense::maximise ? Sense::minimise : Sense::maximise;
  objective_factor = -objective_factor;
  for (double& figure : cost) figure = 0 - figure;
}

void LinearModel::lift_costs() {
  objective_factor = factor_for_export(typical_cost);
  for (double& figure : cost) figure *= objective_factor;
}

double factor_for_export(double typical_cost) {
  constexpr double least_safe_cost = 1e-4;
  if (typical_cost >= least_safe_cost || typical_cost <= 0) return 1;
  return std::pow(10, std::min(300.0, -std::round(std::log10(typical_cost))));
}

std::string to_mps(const LinearModel& model) { return MpsWriter(model).write(); }

}  // namespace lambdaplan::optim
