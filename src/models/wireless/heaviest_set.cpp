#include "models/wireless/heaviest_set.hpp"

#include <algorithm>
#include <numeric>

#include "models/wireless/zones.hpp"

namespace lambdaplan::wireless {

HeaviestSet::HeaviestSet(const Data& data, const std::vector<double>& weights,
                         std::vector<int> links)
    : most_members_(data.nodes() / 2),
      harm_(static_cast<int>(links.size()), static_cast<int>(links.size())),
      partners_(harm_.rows(), harm_.rows()) {
  // Leaves room for the rounding of sums in single precision, so that no valid set is missed.
  constexpr double lenience = 1 - 1e-4;
  sort_across_area(data, weights, links);
  for (int first = 0; first < std::ssize(links); ++first) {
    weights_.push_back(weights[links[first]]);
    for (int second = 0; second < std::ssize(links); ++second) {
      harm_(first, second) =
          static_cast<float>(lenience * data.share_of_budget(links[first], links[second]));
      if (second < first) {
        partners_.set(second, first, harm_(first, second) <= 1 && harm_(second, first) <= 1);
      }
    }
  }
}

class HeaviestSet::Search {
 public:
  Search(const HeaviestSet& problem, const std::function<bool(std::int64_t)>& gives_up)
      : problem_(problem),
        gives_up_(gives_up),
        limits_(problem.weights_.size() + 1),
        members_(problem.most_members_ + 1),
        left_(problem.most_members_ + 2, problem.most_members_ + 1),
        open_(problem.most_members_ + 2, problem.partners_.words(), ~std::uint64_t{0}) {}

  std::optional<double> run(double ramp) {
    const std::vector<double>& weights = problem_.weights_;
    const double slope = ramp / std::accumulate(weights.begin(), weights.end(), 1e-300);
    for (int first = static_cast<int>(weights.size()) - 1; first >= 0; --first) {
      ceiling_ = limit_ + weights[first];
      limit_ += std::min(slope, 1.0) * weights[first];
      try_add(0, first);
      extend(1, weights[first]);
      if (gave_up_) return std::nullopt;
      limits_[first] = limit_;
    }
    return limit_;
  }

 private:
  /// Makes the link at `position` the member after the first `size`, if the set then passes.
  bool try_add(int size, int position) {
    const float* const before = &left_(size, 0);
    float* const after = &left_(size + 1, 0);
    const float* const caused = &problem_.harm_(position, 0);
    float own = 1;
    for (int member = size - 1; member >= 0; --member) {
      own -= problem_.harm_(members_[member], position);
      after[member] = before[member] - caused[members_[member]];
      if (std::min(own, after[member]) < 0) return false;
    }
    after[size] = own;
    members_[size] = position;
    return true;
  }

  void extend(int size, double weight) {
    if (++tried_ % 65'536 == 0) gave_up_ = gives_up_(tried_);
    limit_ = std::max(limit_, weight);
    const int last = members_[size - 1];
    const int words = open_.columns();
    std::uint64_t* const open = &open_(size, 0);
    const BitMatrix::Row partners = problem_.partners_.row(last);
    for (int word = last / 64; word < words; ++word) {
      open[word] = open_(size - 1, word) & partners[word];
    }
    for (int word = last / 64; word < words; ++word) {
      for (std::uint64_t bits = open[word]; bits != 0; bits &= bits - 1) {
        const int next = word * 64 + std::countr_zero(bits);
        if (weight + limits_[next] <= limit_ || limit_ >= ceiling_ || gave_up_) return;
        if (try_add(size, next)) extend(size + 1, weight + problem_.weights_[next]);
      }
    }
  }

  const HeaviestSet& problem_;
  const std::function<bool(std::int64_t)>& gives_up_;
  /// No set of the links from a position on weighs more.
  std::vector<double> limits_;
  std::vector<int> members_;
  /// By the size of the set: each member's share of budget left, and the partners of all members.
  Matrix<float> left_;
  Matrix<std::uint64_t> open_;
  double limit_ = 0;
  /// The newest link cannot raise the limit beyond this.
  double ceiling_ = 0;
  std::int64_t tried_ = 0;
  bool gave_up_ = false;
};

std::optional<double> HeaviestSet::limit(double ramp,
                                         const std::function<bool(std::int64_t)>& gives_up) const {
  return Search(*this, gives_up).run(ramp);
}

}  // namespace lambdaplan::wireless
