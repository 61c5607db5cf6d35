#include "lambdaplan/spare.hpp"

#include <algorithm>
#include <numeric>

#include "cli/flags.hpp"
#include "cli/model_run.hpp"
#include "io/read.hpp"
#include "network/schemas/groom.hpp"
#include "network/schemas/spare.hpp"
#include "spare/data.hpp"

namespace lambdaplan::cli {
namespace {

constexpr Setting spare_method = flag::method(key::spare_methods);
constexpr Setting compare_methods{
    .name = "compare",
    .help = "Runs every method, and sets them beside the continuous optimum",
    .kind = Kind::boolean};

Lines describe_comparison(const spare::Comparison& comparison) {
  Lines lines{summary_line("continuous", figure(comparison.continuous))};
  for (const auto& [name, rate] : comparison.methods) {
    const std::string ratio = comparison.continuous > 0 ? fmt::format("{:.4f} times continuous",
                                                                      rate / comparison.continuous)
                                                        : "";
    lines.push_back(summary_line(name, fmt::format("{:<14}{}", figure(rate), ratio)));
  }
  return lines;
}

Lines summarise(const spare::Data& data, const spare::Plan& plan) {
  if (!plan.outcome.has_plan()) return {};
  Ranking first_to_fail;
  std::size_t without = 0;
  for (std::size_t index = 0; index < plan.spare.size(); ++index) {
    const double rate = data.claims[index].rate(plan.spare[index]);
    if (rate > 0) {
      first_to_fail.emplace_back(100 * rate / plan.outcome.objective,
                                 printable(data.instance.demands[index].id));
    }
    without += rate > 0 && plan.spare[index] == 0 ? 1 : 0;
  }
  const double mttr = 1 / plan.outcome.objective;
  const std::size_t units = std::accumulate(plan.spare.begin(), plan.spare.end(), std::size_t{0});
  Lines lines{
      summary_line(
          "Lasts",
          mttr == unlimited
              ? "for ever, or too long to count"
              : fmt::format("{} on average, until the first increment is rejected", figure(mttr))),
      summary_line("Spare", fmt::format("{} given out; {} of {} could use some and get none",
                                        counted(units, "unit"), without,
                                        counted(plan.spare.size(), "demand"))),
      summary_line("At risk", "percent of first rejections: " + highest(first_to_fail))};
  if (plan.comparison) {
    std::ranges::copy(describe_comparison(*plan.comparison), std::back_inserter(lines));
  }
  return lines;
}

Exit run_spare(ModelRun& run) {
  run.convert_plans({key::groom.model, spare::instance_from});
  const auto problem = run.problem<spare::Problem>();
  if (run.only_exports([&] { return to_mps(problem); })) return Exit::done;
  const spare::Options options{static_cast<spare::Method>(spare_method.choice(run.flags())),
                               compare_methods.truth(run.flags())};
  const spare::Plan plan = spare::solve(problem, options, run.start_solving());
  return run.finish(plan.outcome, spare::save(problem, plan), "Rejections",
                    summarise(problem.data(), plan));
}

}  // namespace

Command spare_command() {
  Command command = model_command(
      key::spare, "Shares out spare capacity, so that growth is rejected as late as possible",
      {&spare_method, &compare_methods, &flag::export_mps}, run_spare);
  command.file_help = "Routed demands, or a plan of groom";
  return command;
}

}  // namespace lambdaplan::cli
