#include "network/track_finder.hpp"

#include <algorithm>
#include <limits>

namespace lambdaplan {
namespace {

constexpr float infinity = std::numeric_limits<float>::infinity();

/// Once the cheapest route is full, few wavelengths get through; more add time and no choice.
constexpr int most_wavelengths_traced = 8;

}  // namespace

bool TrackFinder::find_free(const Spectrum& spectrum, int source, int target, Track& track) {
  const Corridor& corridor = corridors_.between(source, target);
  if (corridor.steps.empty()) return false;
  if (const std::optional<int> wavelength = spectrum.first_fit(corridor.cheapest)) {
    track = {corridor.cheapest, *wavelength};
    return true;
  }
  if (!spread_free(spectrum, corridor)) return false;
  float least = infinity;
  int traced = 0;
  Arcs arcs;
  for_each_member(std::span(open_).last(spectrum.free().words()), [&](int wavelength) {
    if (traced++ >= most_wavelengths_traced) return;
    const float cost = trace_free(spectrum, corridor, wavelength, arcs);
    if (cost < least) track = {arcs, wavelength};
    least = std::min(least, cost);
  });
  return true;
}

bool TrackFinder::spread_free(const Spectrum& spectrum, const Corridor& corridor) {
  const std::size_t words = spectrum.free().words();
  open_.assign(corridor.stops() * words, 0);
  std::fill_n(open_.begin(), words, ~std::uint64_t{0});
  for (const CorridorStep& step : corridor.steps) {
    const BitMatrix::Row free = spectrum.free().row(step.arc);
    for (std::size_t word = 0; word < words; ++word) {
      open_[step.to * words + word] |= open_[step.from * words + word] & free[word];
    }
  }
  return std::ranges::any_of(std::span(open_).last(words),
                             [](std::uint64_t word) { return word != 0; });
}

float TrackFinder::trace_free(const Spectrum& spectrum, const Corridor& corridor, int wavelength,
                              Arcs& arcs) {
  costs_.assign(corridor.stops(), infinity);
  entries_.assign(corridor.stops(), nullptr);
  costs_.front() = 0;
  for (const CorridorStep& step : corridor.steps) {
    if (costs_[step.from] + step.weight < costs_[step.to] &&
        spectrum.free().test(step.arc, wavelength)) {
      costs_[step.to] = costs_[step.from] + step.weight;
      entries_[step.to] = &step;
    }
  }
  arcs.clear();
  for (const CorridorStep* step = entries_.back(); step != nullptr; step = entries_[step->from]) {
    arcs.push_back(step->arc);
  }
  std::ranges::reverse(arcs);
  return costs_.back();
}

float TrackFinder::find_least_blocked(const Spectrum& spectrum, int source, int target,
                                      Random& random, Track& track) {
  const Corridor& corridor = corridors_.between(source, target);
  const int lanes = spectrum.wavelengths();
  if (corridor.steps.empty() || lanes == 0) return infinity;
  const std::size_t stride = spectrum.owners().columns();
  const std::size_t cells = corridor.stops() * stride;
  if (costs_.size() < cells) costs_.resize(cells);
  if (last_owners_.size() < cells) last_owners_.resize(cells);
  const float least = kernels::cpu::sweep_corridor(
      {corridor.steps, spectrum.owners().cells().data(), spectrum.penalties().cells().data(),
       stride, lanes, costs_.data(), last_owners_.data()});
  if (least == infinity) return infinity;

  const float* const at_target = &costs_[cells - stride];
  track.wavelength = random.below(lanes);
  while (at_target[track.wavelength] != least) {
    if (++track.wavelength == lanes) track.wavelength = 0;
  }
  trace_blocked(spectrum, corridor, track);
  return least;
}

/// Walks back from the target, repeating the sweep's sums to see which step won each stop.
void TrackFinder::trace_blocked(const Spectrum& spectrum, const Corridor& corridor,
                                Track& track) const {
  const std::size_t stride = spectrum.owners().columns();
  const auto cell = [&](int stop) { return stop * stride + track.wavelength; };
  track.arcs.clear();
  int stop = corridor.stops() - 1;
  for (auto step = corridor.steps.rbegin(); stop != 0; ++step) {
    if (step->to != stop) continue;
    const bool paid =
        spectrum.owners()(step->arc, track.wavelength) == last_owners_[cell(step->from)];
    const float penalty = paid ? 0 : spectrum.penalties()(step->arc, track.wavelength);
    if (costs_[cell(step->from)] + step->weight + penalty != costs_[cell(stop)]) continue;
    track.arcs.push_back(step->arc);
    stop = step->from;
  }
  std::ranges::reverse(track.arcs);
}

}  // namespace lambdaplan
