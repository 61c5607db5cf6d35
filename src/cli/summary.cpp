#include "cli/summary.hpp"

#include <algorithm>

#include "cli/console.hpp"
#include "network/text.hpp"

namespace lambdaplan::cli {

std::string summary_line(std::string_view heading, std::string_view text) {
  return fmt::format("  {:<13}{}", heading, text);
}

std::string highest(Ranking ranking) {
  std::ranges::stable_sort(ranking, std::greater(), &Ranking::value_type::first);
  Lines shown;
  for (const auto& [amount, name] : ranking) {
    if (shown.size() == 3 || amount <= 0) break;
    shown.push_back(fmt::format("{} ({})", name, figure(rounded(amount, amount < 100 ? 3 : 6))));
  }
  return shown.empty() ? "none" : first_few(shown);
}

std::string pair_name(const Instance& instance, int source, int target) {
  return fmt::format("{} -> {}", label(instance.nodes[source]), label(instance.nodes[target]));
}

}  // namespace lambdaplan::cli
