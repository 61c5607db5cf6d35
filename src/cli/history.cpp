#include "cli/history.hpp"

#include <cmath>

#include "network/text.hpp"

namespace lambdaplan::cli {
namespace {

Fields save_moment(double seconds, std::optional<double> objective, std::optional<double> bound) {
  Fields moment{{"seconds", std::round(1000 * seconds) / 1000}};
  if (objective && std::isfinite(*objective)) moment.set("objective", rounded(*objective, 7));
  if (bound && std::isfinite(*bound)) moment.set("bound", rounded(*bound, 7));
  return moment;
}

}  // namespace

void History::record(const Progress& progress) {
  if (!moments_.empty()) {
    // Ever sparser, so that an hour's run keeps at most about 200 moments.
    const Progress& last = moments_.back();
    if (progress.seconds < 1.06 * last.seconds + 1e-3 ||
        (progress.objective == last.objective && progress.bound == last.bound)) {
      return;
    }
  }
  if (progress.objective || progress.bound) {
    moments_.push_back(
        {"", progress.iteration, progress.seconds, progress.objective, progress.bound});
  }
}

void History::add_to(SavedPlan& plan) const {
  const auto* const seconds = plan.run.get<double>("seconds");
  if (!plan.bound || seconds == nullptr) return;
  List saved;
  for (const Progress& moment : moments_) {
    saved.emplace_back(save_moment(moment.seconds, moment.objective, moment.bound));
  }
  saved.emplace_back(save_moment(*seconds, plan.objective, plan.bound));
  plan.run.set("history", std::move(saved));
}

}  // namespace lambdaplan::cli
