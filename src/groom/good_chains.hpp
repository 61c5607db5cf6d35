// The chains of lit lightpaths that are nearly the best for a commodity, at given prices.
#pragma once

#include <vector>

#include "groom/design.hpp"

namespace lambdaplan::groom {

class GoodChains {
 public:
  /// `prices` are for one unit of bandwidth.
  GoodChains(const Data& data, const Design& design, const Matrix<double>& prices);

  /// As node pairs, best first. The empty chain, which is rejection, is always among them.
  std::vector<Chain> of(const Commodity& commodity);

 private:
  void extend(const Commodity& commodity, int at, double charge);
  void keep(const Commodity& commodity, double charge);

  const Data& data_;
  const Design& design_;
  const Matrix<double>& prices_;
  double least_hop_charge_;
  /// No chain from one node to another is charged less.
  Matrix<double> onward_;
  Chain chain_;
  std::vector<std::pair<double, Chain>> found_;
  double cutoff_ = 0;
  int steps_left_ = 0;
};

}  // namespace lambdaplan::groom
