// The linked relaxation over the chains and routes that pricing has found so far.
//
// Bandwidth is counted in lightpaths. With y the lightpaths of a node pair, the pair carries at
// most y in each period, and of a commodity with volume v = n + r, 0 < r < 1, at most n (1 - r) + r
// y. For n = 0 that is the linking row v y, which stops a small flow from buying a sliver of a
// lightpath.
#pragma once

#include <vector>

#include "multilayer/layer.hpp"
#include "optim/first_order_lp.hpp"

namespace lambdaplan::linked {

using multilayer::Commodity;
using multilayer::Intake;
using multilayer::Layer;
using multilayer::Multipliers;

/// Node pairs are numbered source * nodes + target.
struct Master {
  using Pairs = boost::container::small_vector<int, 4>;

  struct ChainColumn {
    Pairs pairs;
    double flow = 0;
  };

  struct LinkRow {
    int pair;
    /// For a lightpath's worth of bandwidth.
    double price = 0;
    int row = 0;
  };

  struct CommodityBlock {
    double volume;
    /// r, or 0 where the capacity row says as much.
    double link_slope;
    double link_limit;
    std::vector<ChainColumn> chains;
    /// By rising pair.
    std::vector<LinkRow> links;

    /// Null if the row has no multiplier yet.
    [[nodiscard]] const LinkRow* link(int pair) const;
    void add_chain(const Pairs& pairs);
  };

  struct RouteColumn {
    /// Its rows among `Multipliers::channel`.
    Arcs channels;
    double lightpaths = 0;
  };

  struct PairBlock {
    /// A dive narrows these.
    int least = 0;
    int most = 0;
    double lightpaths = 0;
    std::vector<RouteColumn> routes;
  };

  Master(const Layer& given, const Planes& wavelength_planes, Multipliers start);

  /// Some steps towards the optimum over the present columns.
  void improve(int iterations, optim::Monitor& monitor);

  /// A pair takes part in `improve` if some chain rides it or it has lightpaths.
  void mark_pairs_in_use();

  const Layer& layer;
  const Planes& planes;
  Multipliers prices;
  std::vector<CommodityBlock> commodities;
  std::vector<PairBlock> pairs;
  std::vector<bool> in_use;
  /// Of the present flows and lightpaths, which need not be quite feasible.
  double profit = 0;

 private:
  void add_rows();
  void add_link_rows();
  void add_chain_columns();
  void add_chain_entries(int commodity, int pair);
  void add_excess_columns();
  void read_prices();
  void add_route_columns();
  void read_solution();

  optim::FirstOrderLp lp_;
  /// For each intake and period.
  std::vector<double> excess_;
  /// The first of one row for each period: by pair, and by node. -1 for a node without a limit.
  std::vector<int> capacity_row_;
  std::vector<int> intake_row_;
  /// Each pair's linking rows with their slopes, as a list of lists.
  std::vector<int> first_link_;
  std::vector<std::pair<int, float>> links_by_pair_;
};

}  // namespace lambdaplan::linked
