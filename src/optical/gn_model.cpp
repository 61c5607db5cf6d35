#include "optical/gn_model.hpp"

#include <algorithm>
#include <numbers>

namespace lambdaplan::optical {
namespace {

constexpr double planck = 6.62607015e-34;
constexpr double light_speed = 299'792'458;
constexpr double pi = std::numbers::pi;

double watts(double dbm) { return from_db(dbm) / 1000; }

/// Of the power, in 1/m.
double attenuation(const Stage& span) { return span.db_per_km / 1000 / to_db(std::numbers::e); }

/// In 1/(W m). The mode narrows as the frequency rises, as a Gaussian one does in a core of 4.2 µm.
double nonlinearity(const FibreType& fibre, double frequency) {
  constexpr double core_m2 = pi * 4.2e-6 * 4.2e-6;
  const double inverse_area =
      1 / fibre.area_m2 + std::log(frequency * reference_wavelength / light_speed) / core_m2;
  return 2 * pi * kerr_index * frequency / light_speed * inverse_area;
}

}  // namespace

GnModel::GnModel(const Comb& comb, const Band& passed) : comb_(comb) {
  const double half = comb.spacing_hz / 2 - 1;
  const auto count = static_cast<int>(channels_in(comb.tuning, comb.spacing_hz));
  for (int channel = 0; channel < count; ++channel) {
    const double centre = comb.tuning.low + channel * comb.spacing_hz;
    if (passed.covers({centre - half, centre + half})) frequencies_.push_back(centre);
  }
  if (frequencies_.empty()) frequencies_.push_back((passed.low + passed.high) / 2);
}

const std::vector<double>& GnModel::interference(const Stage& span) {
  std::vector<double>& found = interference_[{span.fibre, span.db_per_km}];
  if (!found.empty()) return found;
  const double alpha = attenuation(span);
  const double beta2 =
      span.fibre.dispersion * reference_wavelength * reference_wavelength / (2 * pi * light_speed);
  const double baud = comb_.baud;
  const auto edge = [&](double offset) {
    return std::asinh(pi * pi * beta2 * baud / alpha * offset);
  };
  // What so many neighbours on one side add. Each counts twice as much as the channel itself.
  const std::size_t count = frequencies_.size();
  std::vector<double> side(count);
  for (std::size_t away = 1; away < count; ++away) {
    const double distance = static_cast<double>(away) * comb_.spacing_hz;
    side[away] = side[away - 1] + edge(distance + baud / 2) - edge(distance - baud / 2);
  }
  const double factor = 16.0 / 27 * alpha * slot_hz / (2 * pi * beta2 * baud * baud * baud);
  for (std::size_t channel = 0; channel < count; ++channel) {
    const double gamma = nonlinearity(span.fibre, frequencies_[channel]);
    found.push_back(factor * gamma * gamma *
                    (edge(baud / 2) + side[channel] + side[count - 1 - channel]));
  }
  return found;
}

const std::vector<double>& GnModel::emission(const Amplifier& amplifier) {
  std::vector<double>& found = emission_[&amplifier];
  if (!found.empty()) return found;
  for (const double frequency : frequencies_)
    found.push_back(planck * frequency * slot_hz * from_db(amplifier.ripple_at(frequency)));
  return found;
}

double GnModel::noise(const Line& line, double feed_dbm) {
  std::vector<double> sums(frequencies_.size());
  const auto add = [&](double weight, const std::vector<double>& shape) {
    for (std::size_t channel = 0; channel < sums.size(); ++channel)
      sums[channel] += weight * shape[channel];
  };
  const double comb_db = to_db(static_cast<double>(frequencies_.size()));
  double power_dbm = line.start
                         ? line.start->output_dbm(comb_.baud, comb_.spacing_hz) + comb_.offset_db
                         : feed_dbm;
  for (const Stage& stage : line.stages) {
    const double input_dbm = power_dbm - stage.input_loss_db;
    power_dbm -= stage.loss_db();
    if (stage.is == Stage::Is::fibre) {
      const double alpha = attenuation(stage);
      const double drive = watts(input_dbm) * -std::expm1(-alpha * 1000 * stage.km) / alpha;
      add(drive * drive, interference(stage));
    } else if (stage.is == Stage::Is::amplifier) {
      // A comb that is denser or stronger than the design's may saturate it.
      const Amplifier& amplifier = *stage.amplifier;
      const double gain_db =
          std::min(stage.gain_db, amplifier.most_power_dbm - comb_db - input_dbm);
      const double figure_db =
          amplifier.noise_figure_db(gain_db, input_dbm + to_db(50e9 / comb_.spacing_hz));
      // Its noise travels on as part of the channel's power, which tells on very long lines.
      const std::vector<double>& photons = emission(amplifier);
      const double weight = from_db(figure_db) / watts(input_dbm);
      const double growth = weight * photons[photons.size() / 2] * comb_.baud / slot_hz;
      if (growth > 0) add(weight * std::log1p(growth) / growth, photons);
      power_dbm += gain_db + to_db(1 + growth);
    }
  }
  return std::ranges::max(sums);
}

}  // namespace lambdaplan::optical
