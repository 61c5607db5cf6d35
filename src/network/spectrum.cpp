#include "network/spectrum.hpp"

#include <algorithm>
#include <limits>

namespace lambdaplan {
namespace {

constexpr float barred = std::numeric_limits<float>::infinity();

}  // namespace

Spectrum::Spectrum(const FibreNetwork& fibres, int wavelengths)
    : wavelengths_(wavelengths),
      free_(fibres.arcs(), wavelengths),
      owners_(fibres.arcs(), (wavelengths_ + row_multiple - 1) / row_multiple * row_multiple,
              unusable),
      penalties_(owners_.rows(), owners_.columns(), barred) {
  for (int arc = 0; arc < fibres.arcs(); ++arc) {
    for (int wavelength = 0; wavelength < wavelengths; ++wavelength) {
      if (fibres.usable.test(arc, wavelength)) assign({{arc}, wavelength}, nobody, 0);
    }
  }
}

void Spectrum::assign(const Track& track, int owner, float penalty) {
  for (const int arc : track.arcs) {
    free_.set(arc, track.wavelength, owner == nobody);
    owners_(arc, track.wavelength) = owner;
    penalties_(arc, track.wavelength) = penalty;
  }
}

void Spectrum::lay(int id, const Track& track, float penalty) {
  if (id >= std::ssize(tracks_)) tracks_.resize(id + 1);
  tracks_[id] = track;
  assign(track, id, penalty);
}

void Spectrum::lift(int id) {
  assign(tracks_[id], nobody, 0);
  tracks_[id].arcs.clear();
}

void Spectrum::set_penalty(int id, float penalty) { assign(tracks_[id], id, penalty); }

bool Spectrum::is_free(const Track& track) const {
  return track.wavelength < wavelengths_ && std::ranges::all_of(track.arcs, [&](int arc) {
           return free_.test(arc, track.wavelength);
         });
}

std::optional<int> Spectrum::first_fit(const Arcs& arcs) const {
  for (int word = 0; word < free_.words(); ++word) {
    std::uint64_t common = ~std::uint64_t{0};
    for (const int arc : arcs) common &= free_.row(arc)[word];
    if (common != 0) return word * 64 + std::countr_zero(common);
  }
  return std::nullopt;
}

void Spectrum::blockers(const Track& track, std::vector<int>& found) const {
  found.clear();
  for (const int arc : track.arcs) {
    const int owner = owners_(arc, track.wavelength);
    if (owner >= 0 && std::ranges::find(found, owner) == found.end()) found.push_back(owner);
  }
}

}  // namespace lambdaplan
