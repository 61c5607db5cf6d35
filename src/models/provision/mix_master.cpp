#include "models/provision/mix_master.hpp"

#include <algorithm>

#include "schema/setting.hpp"

namespace lambdaplan::provision {

MixMaster::MixMaster(BendersRounds& benders, const Scope& scope, const std::vector<CutId>& cuts)
    : benders_(benders), solver_(build(scope)) {
  for (const CutId id : cuts) add(id);
}

optim::LinearModel MixMaster::build(const Scope& scope) {
  optim::LinearModel model(optim::Sense::maximise);
  core_model_.emplace(model, benders_.core(), scope, benders_.ceilings());
  for (int network = 0; network < benders_.networks(); ++network) {
    mix_rows_.push_back(model.add_equality(1));
  }
  for (int link = 0; link < benders_.core().links(); ++link) {
    buy_columns_.push_back(model.add_continuous(0, 0, {{core_model_->link_row(link), -1}}));
    sell_columns_.push_back(model.add_continuous(0, 0, {{core_model_->link_row(link), 1}}));
  }
  return model;
}

void MixMaster::add(CutId id) {
  const SubproblemCut& recorded = benders_.cuts()[id.round][id.network];
  if (!recorded.utility) return;
  optim::Terms terms{{mix_rows_[id.network], 1}};
  for (int pipe = 0; pipe < std::ssize(recorded.used); ++pipe) {
    if (recorded.used[pipe] > 0)
      terms.push_back({core_model_->pipe_row(pipe), recorded.used[pipe]});
  }
  columns_.push_back({id, solver_.add_continuous(*recorded.utility, unlimited, terms)});
}

void MixMaster::add_last_round() {
  const int round = static_cast<int>(benders_.cuts().size()) - 1;
  for (int network = 0; network < benders_.networks(); ++network) add({round, network});
}

void MixMaster::confine_prices(const ByLink& lowest, const ByLink& highest) {
  for (std::size_t link = 0; link < buy_columns_.size(); ++link) {
    solver_.set_cost(buy_columns_[link], -highest[link]);
    solver_.set_cost(sell_columns_[link], lowest[link]);
    for (const int column : {buy_columns_[link], sell_columns_[link]}) {
      solver_.set_column_bounds(column, 0, unlimited);
    }
  }
}

void MixMaster::free_prices() {
  for (std::size_t link = 0; link < buy_columns_.size(); ++link) {
    for (const int column : {buy_columns_[link], sell_columns_[link]}) {
      solver_.set_column_bounds(column, 0, 0);
    }
  }
}

void MixMaster::set_wavelengths(int link, double least, double most) {
  solver_.set_column_bounds(core_model_->wavelength_column(link), least, most);
}

std::optional<Mix> MixMaster::solve(const optim::LinearLimits& limits) {
  const optim::LinearResult solved = solver_.solve(benders_.monitor(), limits);
  if (solved.values.empty()) return std::nullopt;
  Mix mix{.value = solved.objective};
  std::vector<ByPipe> sizes(benders_.networks(), ByPipe(benders_.core().pipes.size()));
  for (const auto& [id, column] : columns_) {
    const double weight = solved.values[column];
    if (weight <= 0) continue;
    mix.ingredients.push_back(id);
    const ByPipe& used = benders_.cuts()[id.round][id.network].used;
    for (std::size_t pipe = 0; pipe < used.size(); ++pipe) {
      sizes[id.network][pipe] += weight * used[pipe];
    }
  }
  mix.supply = core_model_->read(solved.values, std::move(sizes));
  for (int link = 0; link < std::ssize(buy_columns_) && !solved.prices.empty(); ++link) {
    mix.link_prices.push_back(std::max(0.0, solved.prices[core_model_->link_row(link)]));
    mix.fits &= solved.values[buy_columns_[link]] + solved.values[sell_columns_[link]] <= 0;
  }
  return mix;
}

}  // namespace lambdaplan::provision
