#include "cli/provision_summary.hpp"

#include <algorithm>
#include <numeric>

#include "cli/summary.hpp"
#include "network/text.hpp"

namespace lambdaplan::cli {
namespace {

Lines describe_review(const provision::Review& review, double objective) {
  std::string prices =
      fmt::format("a unit more would earn {:.4g} on the mean pipe", review.shadow_price_after);
  if (review.shadow_price_before) {
    prices += fmt::format(", and {:.4g} before; the prices moved by {}",
                          *review.shadow_price_before, percent(*review.shadow_price_shift));
  }
  return {summary_line("Prices", prices),
          summary_line("Replanning",
                       fmt::format("{}: the best new core found gives {}, which is {} more",
                                   review.replanning_pays ? "worth it" : "not worth it",
                                   figure(review.replanned_objective),
                                   percent(relative_gap(objective, review.replanned_objective))))};
}

}  // namespace

Lines summarise_provision(const provision::Data& data, const provision::CorePlan& core) {
  const provision::Plan& plan = core.plan;
  if (!plan.outcome.has_plan()) return {};
  Lines utilities;
  for (std::size_t network = 0; network < core.networks.size(); ++network) {
    utilities.push_back(fmt::format("{} from {}", figure(plan.utilities[network]),
                                    printable(core.networks[network])));
  }
  const double cost =
      std::accumulate(plan.utilities.begin(), plan.utilities.end(), 0.0) - plan.outcome.objective;
  Ranking largest;
  Ranking dearest;
  for (const provision::Pipe& pipe : plan.pipes) {
    const std::string name = fmt::format("{} - {}", label(data.instance.nodes[pipe.source]),
                                         label(data.instance.nodes[pipe.target]));
    largest.emplace_back(std::accumulate(pipe.shares.begin(), pipe.shares.end(), 0.0), name);
    dearest.emplace_back(std::ranges::max(pipe.shadow_prices), name);
  }
  const auto lit_links = std::ranges::count_if(plan.wavelengths, [](int lit) { return lit > 0; });
  const std::size_t lit =
      std::accumulate(plan.wavelengths.begin(), plan.wavelengths.end(), std::size_t{0});
  Lines lines{summary_line("Utility", first_few(utilities)),
              summary_line(
                  "Core", fmt::format("{} on {} of {}, at a cost of {}", counted(lit, "wavelength"),
                                      lit_links, counted(data.core_links.size(), "link"),
                                      figure(lit > 0 ? cost : 0))),
              summary_line("Pipes",
                           fmt::format("{}; the largest: {}", plan.pipes.size(), highest(largest))),
              summary_line("Scarcest", "by shadow price: " + highest(dearest))};
  if (plan.review) {
    std::ranges::copy(describe_review(*plan.review, plan.outcome.objective),
                      std::back_inserter(lines));
  }
  return lines;
}

}  // namespace lambdaplan::cli
