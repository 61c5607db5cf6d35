#include "models/provision/price_router.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "schema/setting.hpp"

namespace lambdaplan::provision {
namespace {

constexpr int table_steps = 126;
/// Prices are expected to change by this much less than amounts, relative to their size.
constexpr double price_mobility = 0.3;

kernels::SlopeTables tables_of(const Program& program) {
  kernels::SlopeTables tables;
  for (const Program::Item& item : program.items) {
    for (const double amount : item.curve.grid(table_steps)) {
      tables.add(amount, item.curve.slope(amount));
    }
    tables.end_item();
  }
  return tables;
}

}  // namespace

PriceRouter::PriceRouter(const Program& program, const kernels::Backend& backend, int threads)
    : program_(program),
      backend_(backend),
      threads_(threads),
      sweep_(backend.convex_sweep(tables_of(program), threads)) {
  const double capacity =
      std::accumulate(program.limits.begin() + program.link_row(0), program.limits.end(), 0.0);
  const auto demands = static_cast<double>(program.demands.size());
  constexpr double typical_hops = 3;
  const double share = capacity > 0 ? capacity / (typical_hops * demands) : unlimited;
  double bandwidth = 0;
  double worth = 0;
  for (const auto& [curve, rows] : program.items) {
    const double size =
        std::accumulate(rows.begin(), rows.end(), 0.0,
                        [](double sum, optim::Term term) { return sum + term.coefficient; });
    const double amount = std::min(
        curve.most() / 2,
        program.carries_in_full() ? unlimited : share * static_cast<double>(rows.size()) / size);
    amounts_.push_back(amount);
    bandwidth += amount * size;
    worth += amount * curve.slope(amount);
  }
  if (worth > 0) {
    typical_amount_ = std::min(share, bandwidth / demands);
    typical_price_ = worth / bandwidth;
  }
}

kernels::SparseMatrix PriceRouter::columns_of(const std::vector<PooledRoute>& routes) const {
  kernels::SparseMatrix columns{program_.rows()};
  for (const Program::Item& item : program_.items) {
    for (const auto& [row, coefficient] : item.rows) columns.add(row, coefficient);
    columns.end_row();
  }
  for (const PooledRoute& route : routes) {
    columns.add(route.demand, -1);
    const auto first = std::ssize(columns.column);
    for (const int row : route.rows) columns.add(row, 1);
    std::sort(columns.column.begin() + first, columns.column.end());
    columns.end_row();
  }
  return columns;
}

/// Diagonal steps, each in proportion to the size of the changes expected of its variable.
void PriceRouter::choose_steps(kernels::SparseMatrix columns, const RowTerms& terms,
                               const std::vector<double>& prices) {
  const int items = static_cast<int>(program_.items.size());
  const int demands = program_.link_row(0);
  std::vector<double> carried(demands);
  for (int route = items; route < columns.rows(); ++route) {
    carried[columns.column[columns.first[route]]] += amounts_[route];
  }
  const double total = std::accumulate(carried.begin(), carried.end(), 0.0);
  const double paid = std::inner_product(carried.begin(), carried.end(), prices.begin(), 0.0);
  const double amount = total > 0 ? total / demands : typical_amount_;
  const double price = std::max(paid > 0 ? paid / total : typical_price_, typical_price_ / 100);

  price_steps_.clear();
  for (int row = 0; row < program_.rows(); ++row) {
    price_steps_.push_back(terms.is_quoted(row) ? 0 : price_mobility * (price / 2 + prices[row]));
  }
  amount_steps_.clear();
  std::vector<double> row_sums(program_.rows(), 1e-12);
  for (int column = 0; column < columns.rows(); ++column) {
    const int first = columns.first[column];
    const double scale = column < items ? amounts_[column] + amount / 3 / columns.value[first]
                                        : carried[columns.column[first]] + amount / 3;
    double column_sum = 0;
    for (int entry = first; entry < columns.first[column + 1]; ++entry) {
      column_sum += std::abs(columns.value[entry]) * price_steps_[columns.column[entry]];
      row_sums[columns.column[entry]] += std::abs(columns.value[entry]) * scale;
    }
    amount_steps_.push_back(scale / column_sum);
  }
  for (int row = 0; row < program_.rows(); ++row) {
    price_steps_[row] /= std::max(row_sums[row], amount);
  }
  std::vector<double> stiffness(items);
  for (int item = 0; item < items; ++item) stiffness[item] = 1 / amount_steps_[item];
  sweep_->set_stiffness(stiffness);
}

void PriceRouter::step_amounts(kernels::SparseProduct& product, const std::vector<double>& prices) {
  product.multiply(prices, costs_);
  item_prices_.resize(program_.items.size());
  for (std::size_t item = 0; item < item_prices_.size(); ++item) {
    item_prices_[item] = costs_[item] - amounts_[item] / amount_steps_[item];
  }
  sweep_->best_amounts(item_prices_, projected_);
  projected_.resize(amounts_.size());
  for (std::size_t route = item_prices_.size(); route < amounts_.size(); ++route) {
    projected_[route] = std::max(0.0, amounts_[route] - amount_steps_[route] * costs_[route]);
  }
}

void PriceRouter::iterate(int iterations, const RowTerms& terms, std::vector<PooledRoute>& routes,
                          std::vector<double>& prices) {
  const std::size_t items = program_.items.size();
  amounts_.resize(items);
  for (const PooledRoute& route : routes) amounts_.push_back(route.amount);
  const kernels::SparseMatrix columns = columns_of(routes);
  const auto product = backend_.sparse_product(columns, threads_);
  choose_steps(columns, terms, prices);

  const std::vector<double> first_amounts = amounts_;
  const std::vector<double> first_prices = prices;
  std::vector<double> reflected(amounts_.size());
  std::vector<double> loads;
  for (int iteration = 1; iteration <= iterations; ++iteration) {
    const double weight = iteration / (iteration + 1.0);
    // The last step keeps the projected point, since a reflected one may be out of bounds.
    const bool last = iteration == iterations;
    step_amounts(*product, prices);
    for (std::size_t column = 0; column < amounts_.size(); ++column) {
      reflected[column] = 2 * projected_[column] - amounts_[column];
      amounts_[column] =
          first_amounts[column] + weight * (reflected[column] - first_amounts[column]);
    }
    product->multiply_transposed(reflected, loads);
    for (int row = 0; row < program_.rows(); ++row) {
      if (terms.is_quoted(row)) continue;
      const double moved =
          std::max(0.0, prices[row] + price_steps_[row] * (loads[row] - terms.limits[row]));
      prices[row] =
          last ? moved : first_prices[row] + weight * (2 * moved - prices[row] - first_prices[row]);
    }
  }
  amounts_ = projected_;
  for (std::size_t route = 0; route < routes.size(); ++route) {
    routes[route].amount = amounts_[items + route];
  }
}

}  // namespace lambdaplan::provision
