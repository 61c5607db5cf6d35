#include "models/rwa/colouring.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace lambdaplan::rwa {
namespace {

/// In hops. It makes pushing off two short requests dearer than one as long as both.
constexpr float base_weight = 4;
constexpr double least_gain_to_fade = 100;
constexpr float fading = 0.8F;
constexpr double shortening_share = 0.3;
constexpr int moves_per_request_between_prices = 30;
constexpr double full_toll = 2;
constexpr double toll_rate = 0.1;

}  // namespace

int wavelengths_used(const std::vector<OpticalPath>& paths) {
  int used = 0;
  for (const OpticalPath& path : paths) used = std::max(used, path.wavelength + 1);
  return used;
}

Colouring::Colouring(const Data& data, const std::vector<double>& arc_costs, int breadth,
                     Random random)
    : data_(data),
      random_(random),
      finder_(data.fibres, arc_costs, breadth),
      spectrum_(data.fibres, 0),
      lengths_(data.pair_of.size()),
      gained_(data.pair_of.size()),
      costs_(arc_costs),
      tolls_(arc_costs.size()) {
  reweigh();
}

std::vector<OpticalPath> Colouring::paths() const {
  std::vector<OpticalPath> all(lengths_.size());
  for (int request = 0; request < std::ssize(all); ++request) {
    if (spectrum_.laid(request)) all[request] = spectrum_.path(request);
  }
  return all;
}

void Colouring::reset(int wavelengths, const std::vector<OpticalPath>& paths) {
  spectrum_ = Spectrum(data_.fibres, wavelengths);
  waiting_.clear();
  for (int request = 0; request < std::ssize(paths); ++request) {
    path_ = paths[request];
    if (!path_.arcs.empty() && spectrum_.is_free(path_)) {
      lay(request);
    } else {
      waiting_.push_back(request);
    }
  }
}

float Colouring::weight(int request) const {
  return base_weight + lengths_[request] + gained_[request];
}

/// Pushing off a request also saves its detour.
float Colouring::penalty(int request, const OpticalPath& path) const {
  return std::max(0.01F, weight(request) - (finder_.weight_of(path.arcs) - lengths_[request]));
}

void Colouring::lay(int request) { spectrum_.lay(request, path_, penalty(request, path_)); }

float Colouring::find_path(int request) {
  const Requests& ends = data_.pairs[data_.pair_of[request]];
  return finder_.find_least_blocked(spectrum_, ends.source, ends.target, random_, path_);
}

void Colouring::fit_greedily(int wavelengths, const optim::Monitor& monitor) {
  std::vector<int> order(lengths_.size());
  std::iota(order.begin(), order.end(), 0);
  random_.shuffle(order);
  std::ranges::stable_sort(order, std::greater(), [&](int request) { return lengths_[request]; });
  const int most = data_.fibres.wavelengths;
  reset(std::min(wavelengths, most), {});
  std::vector<int> unplaced;
  // Each widening lays all again, so the steps grow where the bound turns out to be far off.
  int widenings = 0;
  for (const int request : order) {
    const Requests& ends = data_.pairs[data_.pair_of[request]];
    bool found =
        !monitor.expired() && finder_.find_free(spectrum_, ends.source, ends.target, path_);
    while (!found && spectrum_.wavelengths() < most && !monitor.expired()) {
      reset(std::min(most,
                     spectrum_.wavelengths() + 1 + spectrum_.wavelengths() / 200 + widenings++ / 4),
            paths());
      found = finder_.find_free(spectrum_, ends.source, ends.target, path_);
    }
    if (found) {
      lay(request);
    } else {
      unplaced.push_back(request);
    }
  }
  waiting_ = std::move(unplaced);
}

void Colouring::shrink_from(std::vector<OpticalPath> paths) {
  const int last = wavelengths_used(paths) - 1;
  std::vector<double> loads(last + 1);
  for (std::size_t request = 0; request < paths.size(); ++request) {
    loads[paths[request].wavelength] += lengths_[request];
  }
  const auto emptiest = static_cast<int>(std::ranges::min_element(loads) - loads.begin());
  for (OpticalPath& path : paths) {
    if (path.wavelength == emptiest) {
      path.arcs.clear();
    } else if (path.wavelength == last) {
      path.wavelength = emptiest;
    }
  }
  reset(last, paths);
}

void Colouring::search(int moves) {
  for (int move = 0; move < moves && !complete(); ++move) {
    if (++moves_ % (moves_per_request_between_prices * std::ssize(lengths_)) == 1) reprice();
    if (random_.chance(shortening_share)) {
      shorten();
    } else {
      try_to_place();
    }
  }
}

void Colouring::try_to_place() {
  const int place = random_.below(waiting_.size());
  const int request = waiting_[place];
  const float cost = find_path(request) - lengths_[request];
  if (cost > weight(request)) {
    const float gain =
        std::min(1e3F, 1 + 0.3F * (cost - weight(request))) * static_cast<float>(random_.uniform());
    gained_[request] += gain;
    gained_in_all_ += gain;
    if (gained_in_all_ > least_gain_to_fade + static_cast<double>(lengths_.size())) fade_weights();
    return;
  }
  // Two requests of equal weight would otherwise take turns on one path for ever.
  constexpr float gain_for_pushing = 0.01F;
  gained_[request] += gain_for_pushing;
  gained_in_all_ += gain_for_pushing;
  waiting_[place] = waiting_.back();
  waiting_.pop_back();
  spectrum_.blockers(path_, blockers_);
  for (const int blocker : blockers_) {
    spectrum_.lift(blocker);
    waiting_.push_back(blocker);
  }
  lay(request);
}

/// Moves a request to a free path that is as cheap as its own or cheaper.
void Colouring::shorten() {
  const int request = random_.below(lengths_.size());
  if (!spectrum_.laid(request)) return;
  const OpticalPath own = spectrum_.path(request);
  spectrum_.lift(request);
  const float cost = find_path(request);
  if (cost > finder_.weight_of(own.arcs) + 0.01F || !spectrum_.is_free(path_)) path_ = own;
  lay(request);
}

void Colouring::fade_weights() {
  gained_in_all_ *= fading;
  for (float& gained : gained_) gained *= fading;
  reweigh();
}

/// Fibres that stay full while requests wait become dearer, which drives off those with a choice.
void Colouring::reprice() {
  std::vector<double> costs = costs_;
  for (int arc = 0; arc < std::ssize(costs); ++arc) {
    int free = 0;
    for (const std::uint64_t word : spectrum_.free().row(arc)) free += std::popcount(word);
    tolls_[arc] += toll_rate * (full_toll / (1 + free * free) - tolls_[arc]);
    costs[arc] += tolls_[arc];
  }
  finder_.reprice(costs);
  finder_.diversify(random_);
  reweigh();
}

void Colouring::reweigh() {
  for (int request = 0; request < std::ssize(lengths_); ++request) {
    const Requests& ends = data_.pairs[data_.pair_of[request]];
    lengths_[request] = finder_.least_weight(ends.source, ends.target);
    if (spectrum_.laid(request)) {
      spectrum_.set_penalty(request, penalty(request, spectrum_.path(request)));
    }
  }
}

}  // namespace lambdaplan::rwa
