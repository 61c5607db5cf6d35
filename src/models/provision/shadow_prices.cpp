#include "models/provision/shadow_prices.hpp"

namespace lambdaplan::provision {

/// A pipe that is just large enough has a range of multipliers, from what a unit less would lose
/// down to what a unit more would gain. Slightly larger pipes pick the second.
void find_shadow_prices(BendersRounds& benders, MasterSolution& solution) {
  constexpr double enlargement = 1e-4;
  std::vector<ByPipe> sizes = solution.sizes;
  for (ByPipe& of_network : sizes) {
    for (std::size_t pipe = 0; pipe < of_network.size(); ++pipe) {
      if (!solution.paths[pipe].empty()) of_network[pipe] += enlargement * (1 + of_network[pipe]);
    }
  }
  const std::vector<Answer> answers = benders.ask_afresh(sizes);
  for (std::size_t network = 0; network < answers.size(); ++network) {
    const Answer& answer = answers[network];
    // A network that ran out of time has only rough prices, and those of the solution's round are
    // better.
    if (answer.utility && relative_gap(*answer.utility, answer.cut.at(sizes[network])) < 1e-3) {
      solution.prices[network] = answer.cut.prices;
    }
  }
}

}  // namespace lambdaplan::provision
