#include "provision/mix_master.hpp"

#include <algorithm>

#include "network/setting.hpp"

namespace lambdaplan::provision {

MixMaster::MixMaster(Negotiation& negotiation, const Scope& scope,
                     const std::vector<LessonId>& lessons)
    : negotiation_(negotiation), solver_(build(scope)) {
  for (const LessonId id : lessons) add(id);
}

optim::LinearModel MixMaster::build(const Scope& scope) {
  optim::LinearModel model(optim::Sense::maximise);
  core_model_.emplace(model, negotiation_.core(), scope, negotiation_.ceilings());
  for (int network = 0; network < negotiation_.networks(); ++network) {
    mix_rows_.push_back(model.add_equality(1));
  }
  for (int link = 0; link < negotiation_.core().links(); ++link) {
    buy_columns_.push_back(model.add_continuous(0, 0, {{core_model_->link_row(link), -1}}));
    sell_columns_.push_back(model.add_continuous(0, 0, {{core_model_->link_row(link), 1}}));
  }
  return model;
}

void MixMaster::add(LessonId id) {
  const Lesson& lesson = negotiation_.lessons()[id.round][id.network];
  if (!lesson.utility) return;
  optim::Terms terms{{mix_rows_[id.network], 1}};
  for (int pipe = 0; pipe < std::ssize(lesson.used); ++pipe) {
    if (lesson.used[pipe] > 0) terms.push_back({core_model_->pipe_row(pipe), lesson.used[pipe]});
  }
  columns_.push_back({id, solver_.add_continuous(*lesson.utility, unlimited, terms)});
}

void MixMaster::add_last_round() {
  const int round = static_cast<int>(negotiation_.lessons().size()) - 1;
  for (int network = 0; network < negotiation_.networks(); ++network) add({round, network});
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
  const optim::LinearResult solved = solver_.solve(negotiation_.monitor(), limits);
  if (solved.values.empty()) return std::nullopt;
  Mix mix{.value = solved.objective};
  std::vector<ByPipe> sizes(negotiation_.networks(), ByPipe(negotiation_.core().pipes.size()));
  for (const auto& [id, column] : columns_) {
    const double weight = solved.values[column];
    if (weight <= 0) continue;
    mix.ingredients.push_back(id);
    const ByPipe& used = negotiation_.lessons()[id.round][id.network].used;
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
