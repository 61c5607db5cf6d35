#include "provision/review.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "network/record.hpp"
#include "network/schemas/provision.hpp"
#include "network/text.hpp"
#include "provision/core_paths.hpp"
#include "provision/shadow_prices.hpp"

namespace lambdaplan::provision {
namespace {

/// Reads a saved plan's core by ids, into the solver's units.
class CoreReader {
 public:
  CoreReader(const Data& data, const Negotiation& negotiation)
      : core_(negotiation.core()), nodes_(data.instance.nodes) {
    for (int link = 0; link < core_.links(); ++link) {
      links_.add(data.instance.links[data.core_links[link]].id, link);
    }
    for (int network = 0; network < negotiation.networks(); ++network) {
      networks_.add(negotiation.network(network).network, network);
    }
    deal.wavelengths.resize(core_.links());
    deal.paths.resize(core_.pipes.size());
    deal.sizes.assign(negotiation.networks(), ByPipe(core_.pipes.size()));
    prices.emplace(core_.pipes.size());
  }

  void read(const Record& decisions) {
    const Record lit = decisions.record("wavelengths");
    for (const auto& [id, count] : lit.fields()) {
      if (!links_.find(id)) lit.fail(fmt::format("the core has no link {}", quote(id)));
      const int link = *links_.find(id);
      deal.wavelengths[link] = lit.whole(id);
      if (deal.wavelengths[link] > core_.most_wavelengths[link]) {
        lit.fail(fmt::format("link {} now allows fewer than {}", quote(id), lit.whole(id)));
      }
    }
    for (const Record& pipe : decisions.records("pipes")) read_pipe(pipe);
    const ByLink loads = core_.loads(deal.paths);
    for (int link = 0; link < core_.links(); ++link) {
      if (loads[link] > deal.wavelengths[link] * core_.capacity[link] * (1 + 1e-6)) {
        refuse("the pipes no longer fit into the wavelengths; has \"capacity\" changed?");
      }
    }
  }

  Deal deal;
  std::optional<ByPipe> prices;

 private:
  void read_pipe(const Record& record) {
    const std::pair ends(record.lookup("source", nodes_, "node"),
                         record.lookup("target", nodes_, "node"));
    const auto pipe = std::ranges::find(core_.pipes, ends) - core_.pipes.begin();
    if (pipe == std::ssize(core_.pipes)) {
      record.fail("its ends are not two gateways, in the order of the nodes");
    }
    std::vector<Path>& paths = deal.paths[pipe];
    for (const Record& path : record.records("paths")) {
      if (path.amount("amount") == 0) continue;
      paths.push_back({path.lookups("links", links_, "core link"),
                       path.amount("amount") / core_.units.bandwidth});
      if (!joins(paths.back(), ends)) path.fail("it does not join the ends of its pipe");
      const auto excludes = [&](const Path& other) {
        return core_.exclusion_key(other) == core_.exclusion_key(paths.back());
      };
      if (core_.rule != Rule::split && std::ranges::count_if(paths, excludes) > 1) {
        path.fail("it breaks the routing rule");
      }
    }
    const Record shares = record.record("shares");
    double shared = 0;
    for (const auto& [id, share] : shares.fields()) {
      if (!networks_.find(id)) shares.fail(fmt::format("there is no network {}", quote(id)));
      shared += deal.sizes[*networks_.find(id)][pipe] = shares.amount(id) / core_.units.bandwidth;
    }
    if (shared > total_amount(paths) * (1 + 1e-6)) record.fail("its shares exceed its paths");
    if (!record.has("shadow_price")) prices.reset();
    if (prices) (*prices)[pipe] = record.amount("shadow_price") / core_.units.price();
  }

  [[nodiscard]] bool joins(const Path& path, std::pair<int, int> ends) const {
    std::vector<int> visited{ends.first};
    for (const int link : path.links) {
      const int arc = 2 * link + (core_.graph.tail[2 * link] == visited.back() ? 0 : 1);
      if (core_.graph.tail[arc] != visited.back() ||
          std::ranges::count(visited, core_.graph.head[arc]) > 0) {
        return false;
      }
      visited.push_back(core_.graph.head[arc]);
    }
    return visited.back() == ends.second;
  }

  const Core& core_;
  IdIndex nodes_;
  IdIndex links_;
  IdIndex networks_;
};

}  // namespace

KeptCore::KeptCore(const Data& data, const SavedPlan& earlier, Negotiation& negotiation)
    : negotiation_(negotiation) {
  at_place("--from", [&] {
    if (earlier.model != key::provision.model) {
      refuse("this is a plan of {}, not of provision", quote(earlier.model));
    }
    CoreReader reader(data, negotiation);
    reader.read(Record(earlier.decisions, ""));
    deal_ = std::move(reader.deal);
    earlier_prices_ = std::move(reader.prices);
  });
  const std::vector<Answer> answers = negotiation.ask_afresh(deal_.sizes);
  for (int network = 0; network < negotiation.networks(); ++network) {
    if (!answers[network].utility) misfit_ = negotiation.network(network).network;
    deal_.utilities.push_back(answers[network].utility.value_or(0));
    deal_.prices.push_back(answers[network].cut.prices);
    deal_.surplus += deal_.utilities.back();
  }
  for (int link = 0; link < negotiation.core().links(); ++link) {
    deal_.surplus -= negotiation.core().cost[link] * deal_.wavelengths[link];
  }
  if (misfit_) return;
  negotiation.commit_to(deal_);
  find_shadow_prices(negotiation, deal_);
}

std::optional<Deal> KeptCore::deal() const { return misfit_ ? std::nullopt : std::optional(deal_); }

void KeptCore::conclude(double replan_gain, Plan& plan) const {
  Outcome& outcome = plan.outcome;
  if (misfit_) {
    outcome.reason =
        fmt::format("network {} cannot carry its demands in full on the kept pipes; replanning {}",
                    quote(*misfit_),
                    outcome.has_plan() ? fmt::format("gives a surplus of {:.7g}", outcome.objective)
                                       : "found no plan either");
    outcome.status = Status::no_solution;
    return;
  }
  const Units& units = negotiation_.core().units;
  Review& review = plan.review.emplace();
  review.replanned_objective = outcome.objective;
  outcome = optim::with_objective(outcome, deal_.surplus * units.money);
  review.replanning_pays =
      relative_gap(outcome.objective, review.replanned_objective) > replan_gain;

  double before = 0;
  double after = 0;
  double moved = 0;
  double pipes = 0;
  for (std::size_t pipe = 0; pipe < deal_.paths.size(); ++pipe) {
    if (deal_.paths[pipe].empty()) continue;
    double price = 0;
    for (const ByPipe& prices : deal_.prices) price = std::max(price, prices[pipe]);
    const double earlier = earlier_prices_ ? (*earlier_prices_)[pipe] : 0;
    before += earlier;
    after += price;
    moved += std::abs(price - earlier);
    ++pipes;
  }
  review.shadow_price_after = after / std::max(pipes, 1.0) * units.price();
  if (!earlier_prices_) return;
  review.shadow_price_before = before / std::max(pipes, 1.0) * units.price();
  review.shadow_price_shift = moved > 0 ? moved / std::max(before, after) : 0;
}

}  // namespace lambdaplan::provision
